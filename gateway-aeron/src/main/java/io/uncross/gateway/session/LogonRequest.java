package io.uncross.gateway.session;

import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.sbe.LogonV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.VerifyingKey;
import org.agrona.concurrent.UnsafeBuffer;

/** What a client asks for when it logs on. */
public record LogonRequest(
        VerifyingKey key,
        long stream,
        long position,
        boolean cancelOnDisconnect,
        boolean allAccounts,
        int schemaVersion) {
    public static final int LENGTH = MessageHeaderDecoder.ENCODED_LENGTH + LogonDecoder.BLOCK_LENGTH;

    private static final int VERSIONED_LENGTH = MessageHeaderDecoder.ENCODED_LENGTH + LogonV1Decoder.BLOCK_LENGTH;

    /** Reads a message of at least {@link #LENGTH} bytes, trusting nothing in its header. */
    public static LogonRequest of(byte[] message) {
        UnsafeBuffer buffer = new UnsafeBuffer(message);
        int body = MessageHeaderDecoder.ENCODED_LENGTH;
        LogonDecoder logon =
                new LogonDecoder().wrap(buffer, body, LogonDecoder.BLOCK_LENGTH, LogonDecoder.SCHEMA_VERSION);
        return new LogonRequest(
                VerifyingKey.at(buffer, body + LogonDecoder.publicKeyEncodingOffset()),
                logon.stream(),
                logon.position(),
                logon.cancelOnDisconnectRaw() != 0,
                logon.allAccountsRaw() != 0,
                schemaVersionOf(buffer));
    }

    /** The header is not signed, so it is the length that tells whether the logon has the field. */
    private static int schemaVersionOf(UnsafeBuffer message) {
        if (message.capacity() < VERSIONED_LENGTH) {
            return 0;
        }
        return new LogonV1Decoder()
                .wrap(
                        message,
                        MessageHeaderDecoder.ENCODED_LENGTH,
                        LogonV1Decoder.BLOCK_LENGTH,
                        LogonV1Decoder.SCHEMA_VERSION)
                .schemaVersion();
    }

    public boolean isAnonymous() {
        return key.equals(VerifyingKey.ANONYMOUS);
    }

    public boolean resumes() {
        return position >= 0;
    }
}
