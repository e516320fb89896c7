package io.uncross.engine.access;

import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.session.VerifyingKey;
import java.util.ArrayList;
import java.util.List;

/** A public key that may act for an account, or once could. */
final class Key {
    final VerifyingKey publicKey;
    final int account;

    /** In the order of their latest logons. */
    final List<Stream> streams = new ArrayList<>();

    KeyScope scope = KeyScope.FULL;
    boolean revoked;

    Key(VerifyingKey publicKey, int account) {
        this.publicKey = publicKey;
        this.account = account;
    }
}
