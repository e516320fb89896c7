package io.uncross.protocol.session;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.util.Arrays;
import java.util.function.Supplier;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/**
 * Encrypts the batches of one direction with AES-256-GCM.
 *
 * <pre>
 * | ciphertext | tag: 16 bytes | sequence: int64, from 0 |
 * </pre>
 *
 * <p>The nonce is made from the sequence, so none is used twice, and a batch with another sequence fails its tag. Each
 * epoch of 2^24 batches has a key of its own, which keeps within the limit that TLS 1.3 sets for records twice as long.
 */
final class BatchCipher implements BatchSealer {
    static final int EPOCH_BITS = 24;

    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);
    private static final int KEY_LENGTH = 32;
    private static final int NONCE_LENGTH = 12;
    private static final int TAG_BITS = 128;

    /** After so many, the native provider is worth loading. */
    private static final int BUSY_BATCHES = 10_000;

    private final byte[] secret;
    private final byte[] transcript;
    private final byte[] direction;
    private final Supplier<Provider> providers;
    private final Nonce[] nonces = {new Nonce(), new Nonce()};
    private EpochKey key;
    private Provider provider;
    private Cipher cipher;
    private int turn;
    private long next;

    /** Lends its bytes where the usual class would copy them twice for each batch. */
    private static final class Nonce extends GCMParameterSpec {
        final byte[] bytes = new byte[NONCE_LENGTH];

        Nonce() {
            super(TAG_BITS, new byte[NONCE_LENGTH]);
        }

        @Override
        public byte[] getIV() {
            return bytes;
        }
    }

    private static final class EpochKey {
        final long epoch;
        final SecretKeySpec aes;
        final byte[] baseNonce;

        EpochKey(long epoch, byte[] material) {
            this.epoch = epoch;
            aes = new SecretKeySpec(material, 0, KEY_LENGTH, "AES");
            baseNonce = Arrays.copyOfRange(material, KEY_LENGTH, material.length);
        }
    }

    BatchCipher(byte[] secret, byte[] transcript, byte[] direction) {
        this(secret, transcript, direction, AesGcm::provider);
    }

    BatchCipher(byte[] secret, byte[] transcript, byte[] direction, Supplier<Provider> providers) {
        this.providers = providers;
        this.secret = secret;
        this.transcript = transcript;
        this.direction = direction;
        key = keyOf(0);
        provider = providers.get();
        cipher = AesGcm.newCipher(provider);
    }

    @Override
    public boolean encrypts() {
        return true;
    }

    @Override
    public void seal(byte[] batch, int payloadLength) {
        long sequence = next++;
        try {
            int end = begin(Cipher.ENCRYPT_MODE, sequence).doFinal(batch, 0, payloadLength, batch, 0);
            INT64.set(batch, end, sequence);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot encrypt a batch", e);
        }
    }

    @Override
    public BatchStatus open(byte[] batch, int offset, int length) {
        if (length < TRAILER_LENGTH) {
            return BatchStatus.FORGED;
        }
        int sealedLength = length - Long.BYTES;
        long sequence = (long) INT64.get(batch, offset + sealedLength);
        try {
            begin(Cipher.DECRYPT_MODE, sequence).doFinal(batch, offset, sealedLength, batch, offset);
        } catch (AEADBadTagException forged) {
            return BatchStatus.FORGED;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot decrypt a batch", e);
        }
        BatchStatus status = BatchStatus.ofGenuine(sequence, next);
        if (status == BatchStatus.NEXT) {
            next++;
        }
        return status;
    }

    /** For a test, which cannot wait for the next epoch. */
    void skipTo(long sequence) {
        next = sequence;
    }

    @SuppressWarnings("ReferenceEquality") // A provider is a map, whose equals compares all that it offers.
    private Cipher begin(int mode, long sequence) throws GeneralSecurityException {
        if (sequence >>> EPOCH_BITS != key.epoch) {
            key = keyOf(sequence >>> EPOCH_BITS);
        }
        if (next == BUSY_BATCHES) {
            AesGcm.loadNativeInBackground();
        }
        Provider wanted = providers.get();
        if (wanted != provider) {
            provider = wanted;
            cipher = AesGcm.newCipher(wanted);
        }
        cipher.init(mode, key.aes, nonceOf(sequence));
        return cipher;
    }

    /** A provider keeps the last nonce, to refuse it a second time, so two take turns. */
    private Nonce nonceOf(long sequence) {
        turn ^= 1;
        byte[] bytes = nonces[turn].bytes;
        System.arraycopy(key.baseNonce, 0, bytes, 0, NONCE_LENGTH);
        INT64.set(bytes, 0, (long) INT64.get(bytes, 0) ^ sequence);
        return nonces[turn];
    }

    private EpochKey keyOf(long epoch) {
        byte[] info = Arrays.copyOf(direction, direction.length + Long.BYTES);
        INT64.set(info, direction.length, epoch);
        HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret, transcript, info));
        byte[] material = new byte[KEY_LENGTH + NONCE_LENGTH];
        hkdf.generateBytes(material, 0, material.length);
        return new EpochKey(epoch, material);
    }
}
