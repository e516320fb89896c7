package io.uncross.client;

import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.LogonV1Encoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import java.security.SecureRandom;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** What a session says in each of its logons. */
record Credentials(
        @Nullable SigningKey key,
        @Nullable RemoteSigner signer,
        long stream,
        long holder,
        boolean cancelOnDisconnect,
        boolean allAccounts) {
    private static final SecureRandom RANDOM = new SecureRandom();

    static Credentials of(SessionOptions options) {
        long stream = options.stream != 0 ? options.stream : RANDOM.nextLong(1, Long.MAX_VALUE);
        return new Credentials(
                options.key,
                options.signer,
                stream,
                RANDOM.nextLong(1, Long.MAX_VALUE),
                options.cancelOnDisconnect,
                options.allAccounts);
    }

    boolean hasKey() {
        return key != null || signer != null;
    }

    /** A logon that lacks only its signature, and its exchange key if it is a fallback to no encryption. */
    byte[] logon(long position, boolean takesOver, boolean fallback) {
        byte[] logon = new byte[MessageHeaderEncoder.ENCODED_LENGTH + LogonV1Encoder.BLOCK_LENGTH];
        UnsafeBuffer buffer = new UnsafeBuffer(logon);
        new LogonV1Encoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder()).stream(stream)
                        .position(position)
                        .cancelOnDisconnect(cancelOnDisconnect ? Bool.TRUE : Bool.FALSE)
                        .allAccounts(allAccounts ? Bool.TRUE : Bool.FALSE)
                        .schemaVersion(Schema.VERSION)
                        .holder(holder)
                        .takesOver(takesOver ? Bool.TRUE : Bool.FALSE)
                        .fallback(fallback ? Bool.TRUE : Bool.FALSE);
        VerifyingKey publicKey = key != null ? key.publicKey() : signer != null ? signer.publicKey() : null;
        if (publicKey != null) {
            publicKey.putTo(buffer, MessageHeaderEncoder.ENCODED_LENGTH + LogonV1Encoder.publicKeyEncodingOffset());
        }
        return logon;
    }
}
