package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.uncross.transport.Transport;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A client written from the protocol's page alone, with its numbers spelled out. It shares no code with the node but
 * Aeron's, so it stands for the programs that were written against the first release.
 */
final class StrangersClient implements AutoCloseable {
    /** The key of RFC 8032's first test vector. */
    static final String PUBLIC_KEY = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";

    private static final String SEED = "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";
    private static final String X25519_PREFIX = "302a300506032b656e032100";
    private static final HexFormat HEX = HexFormat.of();

    private final Transport transport = new Transport();
    private final Subscription replies;
    private final Publication requests;
    private final ByteBuffer received =
            ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    private Mac toNode;
    private Mac toClient;
    private long sent;
    private long heard;

    StrangersClient(String host, int port) throws GeneralSecurityException {
        replies = transport
                .aeron()
                .addSubscription(
                        "aeron:udp?control-mode=response|control=" + host + ":" + (port + 1) + "|endpoint=" + host
                                + ":0",
                        1);
        requests = transport
                .aeron()
                .addExclusivePublication(
                        "aeron:udp?endpoint=" + host + ":" + port + "|interface=" + host
                                + "|term-length=1m|response-correlation-id=" + replies.registrationId(),
                        1);
        logOn(receive());
    }

    static int templateOf(byte[] message) {
        return ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getShort(2);
    }

    void send(byte[] message) {
        byte[] batch = join(little(message.length, 4), message);
        if (toNode != null) {
            batch = sealed(batch, sent++, toNode);
        }
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (requests.offer(new UnsafeBuffer(batch)) < 0) {
            poll(deadline);
        }
    }

    byte[] receive() {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (received.remaining() < 4 || received.remaining() < 4 + received.getInt(received.position())) {
            poll(deadline);
        }
        byte[] message = new byte[received.getInt()];
        received.get(message);
        return message;
    }

    @Override
    public void close() {
        transport.close();
    }

    private void logOn(byte[] challenge) throws GeneralSecurityException {
        KeyPair own = KeyPairGenerator.getInstance("X25519").generateKeyPair();
        byte[] signed = join(
                Arrays.copyOfRange(own.getPublic().getEncoded(), 12, 44),
                HEX.parseHex(PUBLIC_KEY),
                little(7, 8),
                little(-1, 8),
                new byte[2]);
        byte[] transcript = join("Uncross logon 1".getBytes(StandardCharsets.US_ASCII), challenge, signed);
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(KeyFactory.getInstance("Ed25519")
                .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, HEX.parseHex(SEED))));
        signer.update(transcript);
        KeyAgreement agreement = KeyAgreement.getInstance("X25519");
        agreement.init(own.getPrivate());
        byte[] theirs = join(HEX.parseHex(X25519_PREFIX), Arrays.copyOfRange(challenge, 8, 40));
        agreement.doPhase(KeyFactory.getInstance("X25519").generatePublic(new X509EncodedKeySpec(theirs)), true);
        Mac keys = hmac(agreement.generateSecret());
        Mac outgoing = hmac(keys.doFinal(join(transcript, new byte[] {1})));
        toClient = hmac(keys.doFinal(join(transcript, new byte[] {2})));
        send(join(little(146, 2), little(251, 2), little(1, 2), little(0, 2), signer.sign(), signed));
        toNode = outgoing;
    }

    private void poll(long deadline) {
        assertThat(deadline - System.nanoTime())
                .as("the time left for the node to answer")
                .isPositive();
        if (transport.poll() + replies.poll((buffer, offset, length, header) -> take(buffer, offset, length), 1) == 0) {
            LockSupport.parkNanos(100_000);
        }
    }

    private void take(DirectBuffer buffer, int offset, int length) {
        byte[] batch = new byte[length];
        buffer.getBytes(offset, batch);
        byte[] payload = toClient == null ? batch : Arrays.copyOf(batch, length - 24);
        if (toClient != null) {
            assertThat(batch).isEqualTo(sealed(payload, heard++, toClient));
        }
        received.compact().put(payload).flip();
    }

    private static byte[] sealed(byte[] payload, long sequence, Mac key) {
        byte[] numbered = join(payload, little(sequence, 8));
        return join(numbered, Arrays.copyOf(key.doFinal(numbered), 16));
    }

    private static Mac hmac(byte[] key) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac;
    }

    private static byte[] little(long value, int bytes) {
        return Arrays.copyOf(
                ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(value)
                        .array(),
                bytes);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Stream.of(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
