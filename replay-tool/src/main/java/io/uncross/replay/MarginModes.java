package io.uncross.replay;

import io.uncross.protocol.sbe.MarginMode;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import java.util.HashSet;
import java.util.Set;
import org.agrona.DirectBuffer;

/** Follows which subaccounts are cross. Their balances may be below 0, as debts that their positions secure. */
final class MarginModes implements EventContext.Observer {
    private record SubaccountNumber(int account, long number) {}

    private final MarginModeUpdateDecoder update = new MarginModeUpdateDecoder();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Set<SubaccountNumber> cross = new HashSet<>();

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == MarginModeUpdateDecoder.TEMPLATE_ID) {
            SubaccountIdDecoder subaccount =
                    update.wrapAndApplyHeader(buffer, offset, header).subaccount();
            SubaccountNumber name = new SubaccountNumber(subaccount.account(), subaccount.number());
            if (update.mode() == MarginMode.CROSS) {
                cross.add(name);
            } else {
                cross.remove(name);
            }
        }
    }

    boolean mayOwe(BalanceKey key) {
        return key.place() == Place.SUBACCOUNT && cross.contains(new SubaccountNumber(key.owner(), key.number()));
    }
}
