package io.uncross.protocol.session;

import static io.uncross.protocol.session.UnencryptedKeyExchange.accept;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class UnencryptedKeyExchangeTest {
    private final SigningKey key = SigningKey.generate();
    private final ExchangeKeyPair node = ExchangeKeyPair.generate();
    private final byte[] logon = new byte[MessageHeaderEncoder.ENCODED_LENGTH + LogonEncoder.BLOCK_LENGTH];

    /** The client's half is written here from docs/protocol.md, with the JDK's own HMAC. */
    @Test
    void aClientWrittenFromTheManualIsUnderstood() throws Exception {
        byte[] challenge = node.challenge();
        KeyPair own = KeyPairGenerator.getInstance("X25519").generateKeyPair();
        byte[] der = own.getPublic().getEncoded();
        System.arraycopy(der, der.length - 32, logon, 72, 32);
        System.arraycopy(challenge, 8, der, der.length - 32, 32);
        KeyAgreement agreement = KeyAgreement.getInstance("X25519");
        agreement.init(own.getPrivate());
        agreement.doPhase(KeyFactory.getInstance("X25519").generatePublic(new X509EncodedKeySpec(der)), true);
        byte[] secret = agreement.generateSecret();
        byte[] transcript = join("Uncross logon 1".getBytes(US_ASCII), challenge, Arrays.copyOfRange(logon, 72, 154));
        System.arraycopy(key.sign(transcript), 0, logon, 8, 64);

        Handshake accepted = accept(node, logon);
        BatchSealers authenticators = accepted.sealers();

        assertThat(accepted.proves(logon, key.publicKey())).isTrue();
        byte[] payload = {1, 2, 3};
        for (long sequence = 0; sequence < 3; sequence++) {
            byte[] up = batch(hmac(secret, join(transcript, new byte[] {1})), payload, sequence);
            assertThat(authenticators.incoming().open(up, 0, up.length)).isEqualTo(BatchStatus.NEXT);
            assertThat(authenticated(authenticators.outgoing(), payload))
                    .isEqualTo(batch(hmac(secret, join(transcript, new byte[] {2})), payload, sequence));
        }
    }

    @Test
    void theSignatureCoversEveryFieldOfTheLogon() throws Exception {
        answer().sign(logon, key);
        Handshake accepted = accept(node, logon);

        for (int i = MessageHeaderEncoder.ENCODED_LENGTH; i < logon.length; i++) {
            byte[] altered = logon.clone();
            altered[i] ^= 1;
            assertThat(accepted.proves(altered, key.publicKey()))
                    .as("byte %d", i)
                    .isFalse();
        }
        assertThat(accepted.proves(logon, key.publicKey())).isTrue();
        assertThat(accept(ExchangeKeyPair.generate(), logon).proves(logon, key.publicKey()))
                .isFalse();
    }

    @Test
    void onlyTheNextUnalteredBatchOfTheOtherEndPasses() throws Exception {
        BatchSealers client = answer().sealers();
        BatchSealer receiver = accept(node, logon).sealers().incoming();
        byte[] first = authenticated(client.outgoing(), new byte[] {1, 2, 3});
        byte[] second = authenticated(client.outgoing(), new byte[] {4});

        for (int bit = 0; bit < first.length * Byte.SIZE; bit++) {
            byte[] altered = first.clone();
            altered[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            assertThat(receiver.open(altered, 0, altered.length)).isEqualTo(BatchStatus.FORGED);
        }
        assertThat(receiver.open(first, 0, 5)).isEqualTo(BatchStatus.FORGED);
        assertThat(client.incoming().open(first, 0, first.length))
                .as("reflected")
                .isEqualTo(BatchStatus.FORGED);
        assertThat(receiver.open(second, 0, second.length)).isEqualTo(BatchStatus.EARLY);
        assertThat(receiver.open(first, 0, first.length)).isEqualTo(BatchStatus.NEXT);
        assertThat(receiver.open(first, 0, first.length)).isEqualTo(BatchStatus.REPLAYED);
    }

    @Test
    void anExchangeKeyThatWouldMakeTheSecretKnownIsRefused() {
        assertThatThrownBy(() -> accept(node, logon)).isInstanceOf(GeneralSecurityException.class);
    }

    private static byte[] authenticated(BatchSealer authenticator, byte[] payload) {
        byte[] batch = Arrays.copyOf(payload, payload.length + BatchSealer.TRAILER_LENGTH);
        authenticator.seal(batch, payload.length);
        return batch;
    }

    private static byte[] batch(byte[] batchKey, byte[] payload, long sequence) throws GeneralSecurityException {
        byte[] numbered = join(
                payload,
                ByteBuffer.allocate(Long.BYTES)
                        .order(LITTLE_ENDIAN)
                        .putLong(sequence)
                        .array());
        return join(numbered, Arrays.copyOf(hmac(batchKey, numbered), 16));
    }

    private static byte[] hmac(byte[] secret, byte[] message) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret, "HmacSHA256"));
        return mac.doFinal(message);
    }

    private static byte[] join(byte[]... parts) {
        ByteBuffer all = ByteBuffer.allocate(
                Arrays.stream(parts).mapToInt(part -> part.length).sum());
        Arrays.stream(parts).forEach(all::put);
        return all.array();
    }

    private Handshake answer() throws GeneralSecurityException {
        return UnencryptedKeyExchange.answer(ExchangeKeyPair.generate(), node.challenge(), logon);
    }
}
