package io.uncross.protocol.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SignatureException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the key exchange to the test vectors of docs/protocol.md, which another implementation computed. */
class EncryptedKeyExchangeTest {
    private static final Pattern VECTOR =
            Pattern.compile("(?m)^ {4}([a-z_0-9]+) +([0-9a-f]{16,}(?:\\n {20,}[0-9a-f]+)*)$");
    private static final String PKCS8_PREFIX = "302e020100300506032b657004220420";
    private static final Map<String, byte[]> VECTORS = new HashMap<>();

    private static SigningKey nodeKey;
    private static SigningKey clientKey;

    private final ExchangeKeyPair node = new ExchangeKeyPair(vector("node_exchange_private"));
    private final ExchangeKeyPair client = new ExchangeKeyPair(vector("client_exchange_private"));

    @BeforeAll
    static void readVectors(@TempDir Path folder) throws IOException {
        VECTOR.matcher(Files.readString(Path.of("..", "docs", "protocol.md")))
                .results()
                .forEach(row -> VECTORS.put(
                        row.group(1), HexFormat.of().parseHex(row.group(2).replaceAll("\\s", ""))));
        nodeKey = signingKey(folder, "node_private");
        clientKey = signingKey(folder, "client_private");
    }

    @Test
    void theMessagesAreThoseOfTheManual() throws Exception {
        assertThat(node.challenge()).isEqualTo(vector("challenge"));
        assertThat(EncryptedKeyExchange.clientHello(client)).isEqualTo(vector("client_hello"));
        assertThat(accept(vector("client_hello")).nodeHello()).isEqualTo(vector("node_hello"));
        assertThat(client.agree(vector("challenge"), 8)).isEqualTo(vector("secret"));

        byte[] logon = vector("logon");
        Arrays.fill(logon, 8, 72, (byte) 0);
        finish().sign(logon, clientKey);
        assertThat(logon).isEqualTo(vector("logon"));
    }

    @Test
    void theBatchesAreThoseOfTheManual() throws Exception {
        BatchSealers ofNode = accept(vector("client_hello")).handshake().sealers();
        BatchSealers ofClient = finish().sealers();
        byte[] welcome = vector("welcome_packed");

        assertBatch("to_client_0", 0, welcome, ofNode.outgoing(), ofClient.incoming());
        assertBatch("to_client_16777217", 16_777_217, welcome, ofNode.outgoing(), ofClient.incoming());
        assertBatch("to_node_1", 1, new byte[0], ofClient.outgoing(), ofNode.incoming());
    }

    @Test
    void theKeysOfTheManualAreThoseInUse() throws Exception {
        BatchSealer fromTranscript =
                new BatchCipher(vector("secret"), vector("transcript"), "Uncross to client".getBytes(US_ASCII));
        byte[] batch = vector("to_client_0");
        assertThat(fromTranscript.open(batch, 0, batch.length)).isEqualTo(BatchStatus.NEXT);

        assertThat(decrypt(vector("material_to_client"), vector("to_client_0"))).isEqualTo(vector("welcome_packed"));
        assertThat(decrypt(vector("material_to_node"), vector("to_node_1"))).isEmpty();
    }

    @Test
    void theClientNoticesAChangeOfAnyByteOfTheExchange() throws Exception {
        for (byte[] challenge : alterations("challenge")) {
            assertNotFinished(challenge, vector("node_hello"));
        }
        for (byte[] hello : alterations("client_hello")) {
            assertNotFinished(vector("challenge"), accept(hello).nodeHello());
        }
        for (byte[] hello : alterations("node_hello")) {
            assertNotFinished(vector("challenge"), hello);
        }
    }

    @Test
    void aLogonCountsOnlyUnalteredAndOnItsOwnConnection() throws Exception {
        Handshake accepted = accept(vector("client_hello")).handshake();
        assertThat(accepted.proves(vector("logon"), clientKey.publicKey())).isTrue();
        assertThat(alterations("logon").stream().skip(MessageHeaderEncoder.ENCODED_LENGTH))
                .noneMatch(logon -> accepted.proves(logon, clientKey.publicKey()));

        Handshake later = EncryptedKeyExchange.accept(ExchangeKeyPair.generate(), vector("client_hello"), nodeKey)
                .handshake();
        assertThat(later.proves(vector("logon"), clientKey.publicKey())).isFalse();

        byte[] unencrypted = vector("logon");
        UnencryptedKeyExchange.answer(client, vector("challenge"), unencrypted).sign(unencrypted, clientKey);
        assertThat(accepted.proves(unencrypted, clientKey.publicKey())).isFalse();
    }

    @Test
    void aLogonThatWasMeantForAnImpostorIsOfNoUseAtTheNode() throws Exception {
        byte[] impostorsHello = EncryptedKeyExchange.accept(node, vector("client_hello"), SigningKey.generate())
                .nodeHello();
        byte[] logon = vector("logon");
        EncryptedKeyExchange.finish(client, vector("challenge"), impostorsHello).sign(logon, clientKey);

        assertThat(accept(vector("client_hello")).handshake().proves(logon, clientKey.publicKey()))
                .isFalse();
    }

    @Test
    void aBatchIsOfNoUseInTheOtherDirection() throws Exception {
        byte[] batch = vector("to_client_0");

        assertThat(accept(vector("client_hello"))
                        .handshake()
                        .sealers()
                        .incoming()
                        .open(batch, 0, batch.length))
                .isEqualTo(BatchStatus.FORGED);
    }

    @Test
    void anExchangeKeyThatWouldMakeTheSecretKnownIsRefused() {
        byte[] hello = Arrays.copyOf(Arrays.copyOf(vector("client_hello"), 8), 40);

        assertThatThrownBy(() -> accept(hello)).hasMessageContaining("small order");
    }

    private EncryptedKeyExchange.Acceptance accept(byte[] clientHello) throws GeneralSecurityException {
        return EncryptedKeyExchange.accept(node, clientHello, nodeKey);
    }

    private Handshake finish() throws GeneralSecurityException {
        return EncryptedKeyExchange.finish(client, vector("challenge"), vector("node_hello"));
    }

    private void assertNotFinished(byte[] challenge, byte[] nodeHello) {
        assertThatThrownBy(() -> EncryptedKeyExchange.finish(client, challenge, nodeHello))
                .isInstanceOf(SignatureException.class);
    }

    private static void assertBatch(
            String name, long sequence, byte[] payload, BatchSealer sender, BatchSealer receiver) {
        ((BatchCipher) sender).skipTo(sequence);
        ((BatchCipher) receiver).skipTo(sequence);
        byte[] batch = Arrays.copyOf(payload, payload.length + BatchSealer.TRAILER_LENGTH);
        sender.seal(batch, payload.length);
        assertThat(batch).as(name).isEqualTo(vector(name));
        assertThat(receiver.open(batch, 0, batch.length)).isEqualTo(BatchStatus.NEXT);
        assertThat(Arrays.copyOf(batch, payload.length)).isEqualTo(payload);
    }

    private static byte[] decrypt(byte[] material, byte[] batch) throws GeneralSecurityException {
        byte[] nonce = Arrays.copyOfRange(material, 32, 44);
        for (int i = 0; i < Long.BYTES; i++) {
            nonce[i] ^= batch[batch.length - Long.BYTES + i];
        }
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(material, 0, 32, "AES"), new GCMParameterSpec(128, nonce));
        return cipher.doFinal(batch, 0, batch.length - Long.BYTES);
    }

    /** For each byte of a vector, a copy in which that is changed. */
    private static List<byte[]> alterations(String name) {
        return IntStream.range(0, vector(name).length)
                .mapToObj(i -> {
                    byte[] altered = vector(name);
                    altered[i] ^= 1;
                    return altered;
                })
                .toList();
    }

    private static byte[] vector(String name) {
        assertThat(VECTORS).containsKey(name);
        return VECTORS.get(name).clone();
    }

    private static SigningKey signingKey(Path folder, String name) throws IOException {
        String der =
                Base64.getEncoder().encodeToString(Handshake.join(HexFormat.of().parseHex(PKCS8_PREFIX), vector(name)));
        return SigningKey.read(Files.writeString(
                folder.resolve(name), "-----BEGIN PRIVATE KEY-----\n" + der + "\n-----END PRIVATE KEY-----\n"));
    }
}
