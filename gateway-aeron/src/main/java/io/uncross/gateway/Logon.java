package io.uncross.gateway;

import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.VerifyingKey;
import org.agrona.concurrent.UnsafeBuffer;

/** What a client asks for when it logs on. */
record Logon(VerifyingKey key, long stream, long position, boolean cancelOnDisconnect, boolean allAccounts) {
    static final int LENGTH = MessageHeaderDecoder.ENCODED_LENGTH + LogonDecoder.BLOCK_LENGTH;

    /** Reads a message of at least {@link #LENGTH} bytes, trusting nothing in its header. */
    static Logon of(byte[] message) {
        UnsafeBuffer buffer = new UnsafeBuffer(message);
        int body = MessageHeaderDecoder.ENCODED_LENGTH;
        LogonDecoder logon =
                new LogonDecoder().wrap(buffer, body, LogonDecoder.BLOCK_LENGTH, LogonDecoder.SCHEMA_VERSION);
        return new Logon(
                VerifyingKey.at(buffer, body + LogonDecoder.publicKeyEncodingOffset()),
                logon.stream(),
                logon.position(),
                logon.cancelOnDisconnectRaw() != 0,
                logon.allAccountsRaw() != 0);
    }

    boolean isAnonymous() {
        return key.equals(VerifyingKey.ANONYMOUS);
    }

    boolean resumes() {
        return position >= 0;
    }
}
