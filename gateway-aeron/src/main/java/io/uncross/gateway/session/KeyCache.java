package io.uncross.gateway.session;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.HashMap;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** A copy of the engine's keys, so that a stranger's logon is refused without a journal entry. */
public final class KeyCache {
    public record CachedKey(VerifyingKey key, int account, KeyScope scope, boolean revoked) {}

    private final Map<VerifyingKey, CachedKey> entries = new HashMap<>();

    /** Stores the key of a {@code KeyUpdate}. */
    public CachedKey update(DirectBuffer buffer, int offset) {
        KeyUpdateDecoder update = new KeyUpdateDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
        VerifyingKey key = VerifyingKey.at(buffer, update.offset() + KeyUpdateDecoder.publicKeyEncodingOffset());
        CachedKey entry = new CachedKey(key, update.account(), update.scope(), update.revoked() == Bool.TRUE);
        entries.put(key, entry);
        return entry;
    }

    public @Nullable CachedKey find(VerifyingKey key) {
        return entries.get(key);
    }

    /** A key that can only read, or do one job of the staff, does not count. */
    public boolean hasOperatorKey() {
        return entries.values().stream()
                .filter(entry -> entry.account == Templates.OPERATOR && !entry.revoked)
                .anyMatch(entry -> entry.scope == KeyScope.FULL || entry.scope == KeyScope.TRADING);
    }
}
