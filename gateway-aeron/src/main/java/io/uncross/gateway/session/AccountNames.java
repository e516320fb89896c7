package io.uncross.gateway.session;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/** The names of the accounts, for the log and the operator's view of the sessions. */
public final class AccountNames {
    private final Int2ObjectHashMap<String> names = new Int2ObjectHashMap<>();

    public AccountNames() {
        names.put(Templates.OPERATOR, "operator");
    }

    /** Stores the name in an {@code AccountOpened}. */
    public void update(DirectBuffer buffer, int offset) {
        AccountOpenedDecoder opened =
                new AccountOpenedDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
        names.put(opened.id(), opened.account());
    }

    public String of(int account) {
        return names.getOrDefault(account, "#" + account);
    }
}
