package io.uncross.protocol.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchCipherTest {
    private static final byte[] SECRET = new byte[32];
    private static final int OFFSET = 5;

    private final Random random = new Random(1);

    @ParameterizedTest(name = "{0} to {1}")
    @CsvSource({"jdk, jdk", "jdk, native", "native, jdk", "native, native"})
    void batchesOfAnyLengthArriveAcrossAChangeOfKey(String sealing, String opening) {
        BatchCipher sender = cipher(sealing);
        BatchCipher receiver = cipher(opening);
        sender.skipTo((1L << BatchCipher.EPOCH_BITS) - 40);
        receiver.skipTo((1L << BatchCipher.EPOCH_BITS) - 40);

        for (int length = 0; length < 8192; length += 1 + length / 8) {
            assertArrives(sender, receiver, length);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "native"})
    void onlyTheNextUnalteredBatchPasses(String provider) {
        BatchCipher sender = cipher(provider);
        BatchCipher receiver = cipher(provider);
        byte[] first = sealed(sender, new byte[] {1, 2, 3});
        byte[] second = sealed(sender, new byte[] {1, 2, 3});

        assertThat(Arrays.copyOf(first, 3)).isNotEqualTo(Arrays.copyOf(second, 3));
        for (int bit = 0; bit < first.length * Byte.SIZE; bit++) {
            byte[] altered = first.clone();
            altered[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            assertThat(open(receiver, altered)).as("bit %d", bit).isEqualTo(BatchStatus.FORGED);
        }
        for (int length = 0; length < first.length; length++) {
            assertThat(open(receiver, Arrays.copyOf(first, length))).isEqualTo(BatchStatus.FORGED);
        }
        assertThat(open(receiver, second)).isEqualTo(BatchStatus.EARLY);
        assertThat(open(receiver, first)).isEqualTo(BatchStatus.NEXT);
        assertThat(open(receiver, first)).isEqualTo(BatchStatus.REPLAYED);
        assertThat(open(receiver, second)).isEqualTo(BatchStatus.NEXT);
    }

    @Test
    void aConnectionGoesOnWhenTheProviderChanges() {
        Provider[] providers = {provider("jdk"), provider("native")};
        BatchCipher sender = new BatchCipher(SECRET, SECRET, SECRET, () -> providers[random.nextInt(2)]);
        BatchCipher receiver = new BatchCipher(SECRET, SECRET, SECRET, () -> providers[random.nextInt(2)]);

        for (int i = 0; i < 50; i++) {
            assertArrives(sender, receiver, 100);
        }
    }

    @Test
    void theNativeProviderLoadsOnThePlatformThatItIsBuiltFor() {
        assumeTrue(
                Files.exists(Path.of("/lib64/ld-linux-x86-64.so.2")) && "amd64".equals(System.getProperty("os.arch")));

        assertThat(AesGcm.loadNative()).isTrue();
        assertThat(AesGcm.provider().getName()).isEqualTo("AmazonCorrettoCryptoProvider");
    }

    private void assertArrives(BatchCipher sender, BatchCipher receiver, int length) {
        byte[] payload = new byte[length];
        random.nextBytes(payload);
        byte[] received = Handshake.join(new byte[OFFSET], sealed(sender, payload));

        assertThat(receiver.open(received, OFFSET, received.length - OFFSET)).isEqualTo(BatchStatus.NEXT);
        assertThat(Arrays.copyOfRange(received, OFFSET, OFFSET + length)).isEqualTo(payload);
    }

    private static byte[] sealed(BatchCipher sender, byte[] payload) {
        byte[] batch = Arrays.copyOf(payload, payload.length + BatchSealer.TRAILER_LENGTH);
        sender.seal(batch, payload.length);
        return batch;
    }

    private static BatchStatus open(BatchCipher receiver, byte[] batch) {
        return receiver.open(batch.clone(), 0, batch.length);
    }

    private static BatchCipher cipher(String providerName) {
        Provider provider = provider(providerName);
        return new BatchCipher(SECRET, SECRET, SECRET, () -> provider);
    }

    private static Provider provider(String name) {
        if (name.equals("jdk")) {
            return AesGcm.ofJdk();
        }
        assumeTrue(AesGcm.loadNative(), "the native library does not run here");
        return AesGcm.provider();
    }
}
