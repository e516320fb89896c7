package io.uncross.protocol.session;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Authenticates the batches of a session that is not encrypted.
 *
 * <pre>
 * | payload | sequence: int64, from 0 | tag: the first 16 bytes of HMAC-SHA256(key, payload and sequence) |
 * </pre>
 *
 * <p>The HMAC is spelled out over one {@link MessageDigest}, because the JDK's {@code Mac} allocates on every use.
 */
final class MessageAuthenticator implements BatchSealer {
    private static final int TAG_LENGTH = 16;
    private static final int BLOCK_LENGTH = 64;
    private static final int DIGEST_LENGTH = 32;

    private final MessageDigest sha256;
    private final byte[] innerPad = new byte[BLOCK_LENGTH];
    private final byte[] outerPad = new byte[BLOCK_LENGTH];
    private final byte[] tag = new byte[DIGEST_LENGTH];
    private final byte[] sequenceBytes = new byte[Long.BYTES];
    private final UnsafeBuffer sequenceView = new UnsafeBuffer(sequenceBytes);
    private long next;

    MessageAuthenticator(byte[] key) throws NoSuchAlgorithmException {
        sha256 = MessageDigest.getInstance("SHA-256");
        for (int i = 0; i < BLOCK_LENGTH; i++) {
            int keyByte = i < key.length ? key[i] : 0;
            innerPad[i] = (byte) (keyByte ^ 0x36);
            outerPad[i] = (byte) (keyByte ^ 0x5c);
        }
    }

    @Override
    public boolean encrypts() {
        return false;
    }

    @Override
    public void seal(byte[] batch, int payloadLength) {
        sequenceView.putLong(0, next++, LITTLE_ENDIAN);
        computeTag(batch, 0, payloadLength);
        System.arraycopy(sequenceBytes, 0, batch, payloadLength, Long.BYTES);
        System.arraycopy(tag, 0, batch, payloadLength + Long.BYTES, TAG_LENGTH);
    }

    @Override
    public BatchStatus open(byte[] batch, int offset, int length) {
        int payloadLength = length - TRAILER_LENGTH;
        if (payloadLength < 0) {
            return BatchStatus.FORGED;
        }
        System.arraycopy(batch, offset + payloadLength, sequenceBytes, 0, Long.BYTES);
        computeTag(batch, offset, payloadLength);
        int difference = 0; // No early exit: the time taken must not tell how much of a guess was right.
        for (int i = 0; i < TAG_LENGTH; i++) {
            difference |= tag[i] ^ batch[offset + length - TAG_LENGTH + i];
        }
        if (difference != 0) {
            return BatchStatus.FORGED;
        }
        BatchStatus status = BatchStatus.ofGenuine(sequenceView.getLong(0, LITTLE_ENDIAN), next);
        if (status == BatchStatus.NEXT) {
            next++;
        }
        return status;
    }

    private void computeTag(byte[] payload, int offset, int length) {
        try {
            sha256.update(innerPad);
            sha256.update(payload, offset, length);
            sha256.update(sequenceBytes);
            sha256.digest(tag, 0, DIGEST_LENGTH);
            sha256.update(outerPad);
            sha256.update(tag);
            sha256.digest(tag, 0, DIGEST_LENGTH);
        } catch (DigestException e) {
            throw new IllegalStateException("SHA-256 has " + DIGEST_LENGTH + " bytes", e);
        }
    }
}
