package io.uncross.protocol.session;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.AsciiFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.jspecify.annotations.Nullable;

/** An Ed25519 public key: the 32 bytes of RFC 8032, written as 64 hex digits. */
public final class VerifyingKey implements Comparable<VerifyingKey> {
    public static final int LENGTH = 32;

    /** The key of a session that only follows markets. */
    public static final VerifyingKey ANONYMOUS = new VerifyingKey(new byte[LENGTH]);

    private final byte[] bytes;

    private VerifyingKey(byte[] bytes) {
        this.bytes = bytes;
    }

    public static VerifyingKey of(byte[] bytes) {
        if (bytes.length != LENGTH) {
            throw new IllegalArgumentException("a public key has " + LENGTH + " bytes, not " + bytes.length);
        }
        return new VerifyingKey(bytes.clone());
    }

    /** The key at an offset of a message. */
    public static VerifyingKey at(DirectBuffer buffer, int offset) {
        byte[] bytes = new byte[LENGTH];
        buffer.getBytes(offset, bytes);
        return new VerifyingKey(bytes);
    }

    /** Reads a {@code .pub} file. Throws an {@link UncrossException} if it is missing or holds no such key. */
    public static VerifyingKey read(Path file) {
        try {
            return of(HexFormat.of().parseHex(AsciiFiles.read(file).strip()));
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read the public key " + file, e);
        } catch (IllegalArgumentException e) {
            throw UncrossException.unusable(file + " is not a public key, which is one line of 64 hex digits");
        }
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public void putTo(MutableDirectBuffer buffer, int offset) {
        buffer.putBytes(offset, bytes);
    }

    /** Whether a private key can belong to it. Anybody can sign for a point of small order, such as all zeros. */
    public boolean isSound() {
        return Ed25519.validatePublicKeyPartial(bytes, 0);
    }

    boolean verifies(byte[] message, byte[] signature) {
        return Ed25519.verify(signature, 0, bytes, 0, message, 0, message.length);
    }

    @Override
    public int compareTo(VerifyingKey other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VerifyingKey key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
