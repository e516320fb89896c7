package io.uncross.gateway.session;

import io.uncross.protocol.sbe.LogonDecoder;
import io.uncross.protocol.sbe.LogonV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.VerifyingKey;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What a client asks for when it logs on.
 *
 * @param holder tells apart the programs that use one stream; {@link #UNKNOWN_HOLDER} from a client of schema 0
 * @param fallback whether the client would rather have encrypted, but was told that the node cannot
 */
public record LogonRequest(
        VerifyingKey key,
        long stream,
        long position,
        boolean cancelOnDisconnect,
        boolean allAccounts,
        int schemaVersion,
        long holder,
        boolean takesOver,
        boolean fallback) {
    public static final long UNKNOWN_HOLDER = 0;

    public static final int LENGTH = MessageHeaderDecoder.ENCODED_LENGTH + LogonDecoder.BLOCK_LENGTH;

    private static final int VERSIONED_LENGTH =
            MessageHeaderDecoder.ENCODED_LENGTH + LogonV1Decoder.fallbackEncodingOffset();

    /** Reads a message of at least {@link #LENGTH} bytes, trusting nothing in its header. */
    public static LogonRequest of(byte[] message) {
        UnsafeBuffer buffer = new UnsafeBuffer(message);
        int body = MessageHeaderDecoder.ENCODED_LENGTH;
        LogonDecoder logon =
                new LogonDecoder().wrap(buffer, body, LogonDecoder.BLOCK_LENGTH, LogonDecoder.SCHEMA_VERSION);
        // The header is not signed, so it is the length that tells whether the logon has the later fields.
        boolean versioned = message.length >= VERSIONED_LENGTH;
        LogonV1Decoder later =
                new LogonV1Decoder().wrap(buffer, body, LogonV1Decoder.BLOCK_LENGTH, LogonV1Decoder.SCHEMA_VERSION);
        return new LogonRequest(
                VerifyingKey.at(buffer, body + LogonDecoder.publicKeyEncodingOffset()),
                logon.stream(),
                logon.position(),
                logon.cancelOnDisconnectRaw() != 0,
                logon.allAccountsRaw() != 0,
                versioned ? later.schemaVersion() : 0,
                versioned ? later.holder() : UNKNOWN_HOLDER,
                versioned && later.takesOverRaw() != 0,
                message.length > VERSIONED_LENGTH && later.fallbackRaw() != 0);
    }

    public boolean isAnonymous() {
        return key.equals(VerifyingKey.ANONYMOUS);
    }

    public boolean resumes() {
        return position >= 0;
    }

    /** Whether it says that it has held the stream before, and so may have requests that wait for answers. */
    public boolean reconnects() {
        return holder != UNKNOWN_HOLDER && resumes() && !takesOver;
    }
}
