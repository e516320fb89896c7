package io.uncross.engine.access;

import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.session.VerifyingKey;
import java.util.ArrayList;
import java.util.List;

/** A public key that may act for an account, or once could. */
final class RegisteredKey {
    final VerifyingKey publicKey;
    final int account;

    /** In the order of their latest logons. */
    final List<RequestStream> streams = new ArrayList<>();

    KeyScope scope = KeyScope.FULL;
    boolean revoked;

    RegisteredKey(VerifyingKey publicKey, int account) {
        this.publicKey = publicKey;
        this.account = account;
    }
}
