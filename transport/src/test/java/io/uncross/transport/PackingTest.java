package io.uncross.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.session.AesGcm;
import io.uncross.protocol.session.BatchSealer;
import io.uncross.protocol.session.BatchStatus;
import io.uncross.protocol.session.EncryptedKeyExchange;
import io.uncross.protocol.session.ExchangeKeyPair;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Messages through the buffers of an encrypted connection. This module has no native AES-GCM on its class path. */
class PackingTest {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int MAX_LENGTH = 2000;

    private final Random random = new Random(7);
    private final SendBuffer unsent = new SendBuffer(new ChunkPool());
    private final List<ByteBuffer> arrived = new ArrayList<>();
    private ReceiveBuffer received;
    private BatchSealer sealer;

    @BeforeEach
    void connect() throws GeneralSecurityException {
        ExchangeKeyPair node = ExchangeKeyPair.generate();
        ExchangeKeyPair client = ExchangeKeyPair.generate();
        var accepted =
                EncryptedKeyExchange.accept(node, EncryptedKeyExchange.clientHello(client), SigningKey.generate());
        sealer = EncryptedKeyExchange.finish(client, node.challenge(), accepted.nodeHello())
                .sealers()
                .outgoing();
        received = new ReceiveBuffer(MAX_LENGTH);
        received.secure(accepted.handshake().sealers().incoming());
    }

    @Test
    void theMessageOfTheManualIsPackedAsItSays() throws IOException {
        String welcome = "1700fc00010001000100000001050000000000000000000000000000000100";
        byte[] message = HexFormat.of().parseHex(welcome);

        unsent.addPacked(new UnsafeBuffer(message), 0, message.length);

        assertThat(Path.of("..", "docs", "protocol.md"))
                .content()
                .containsPattern("welcome +" + welcome + "\\s+welcome_packed +"
                        + HexFormat.of().formatHex(take(100)) + "\n");
    }

    @Test
    void anyMessagesArriveAsTheyWereHoweverTheBytesAreCutWithTheJdksCipher() {
        assertThat(AesGcm.loadNative()).isFalse();
        List<ByteBuffer> sent = new ArrayList<>();
        while (sent.size() < 10_000) {
            for (int burst = random.nextInt(20) == 0 ? 1000 : 1; burst > 0; burst--) {
                byte[] message = randomMessage();
                unsent.addPacked(amongOtherBytes(message), 3, message.length);
                sent.add(ByteBuffer.wrap(message));
            }
            while (unsent.size() > 0) {
                deliver(take(random.nextInt(random.nextInt(4) == 0 ? 8000 : 12)));
            }
        }

        assertThat(arrived).isEqualTo(sent);
        assertThat(received.fault()).isNull();
    }

    @Test
    void whatLiesBehindAMessageIsNotSent() {
        for (int i = 0; i < 2000; i++) {
            byte[] message = randomMessage();
            unsent.addPacked(amongOtherBytes(message), 3, message.length);
            byte[] once = take(Integer.MAX_VALUE);
            unsent.addPacked(amongOtherBytes(message), 3, message.length);

            assertThat(take(Integer.MAX_VALUE)).isEqualTo(once);
        }
    }

    @Test
    void noiseFromThePeerGivesShortMessagesOrAFault() throws GeneralSecurityException {
        for (int i = 0; i < 3000; i++) {
            byte[] noise = new byte[random.nextInt(300)];
            random.nextBytes(noise);
            deliver(noise);
            if (received.fault() != null) {
                connect();
            }
        }

        assertThat(arrived)
                .hasSizeGreaterThan(1000)
                .allMatch(message -> message.limit() >= HEADER && message.limit() <= MAX_LENGTH);
    }

    /** Mostly with a header that fits it, and with any share of zeros. */
    private byte[] randomMessage() {
        byte[] message = new byte[HEADER + random.nextInt(random.nextInt(10) == 0 ? 600 : 258)];
        int sparseness = 1 + random.nextInt(12);
        for (int i = 0; i < message.length; i++) {
            message[i] = random.nextInt(sparseness) == 0 ? (byte) random.nextInt() : 0;
        }
        if (random.nextInt(10) > 0) {
            new MessageHeaderEncoder()
                    .wrap(new UnsafeBuffer(message), 0)
                    .blockLength(message.length - HEADER)
                    .templateId(random.nextInt(4500))
                    .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                    .version(random.nextInt(18));
        }
        return message;
    }

    private UnsafeBuffer amongOtherBytes(byte[] message) {
        byte[] bytes = new byte[3 + message.length + random.nextInt(80)];
        random.nextBytes(bytes);
        System.arraycopy(message, 0, bytes, 3, message.length);
        return new UnsafeBuffer(bytes);
    }

    private byte[] take(int most) {
        byte[] payload = new byte[Math.min(most, unsent.headLength())];
        unsent.head().getBytes(unsent.headOffset(), payload);
        unsent.remove(payload.length);
        return payload;
    }

    private void deliver(byte[] payload) {
        byte[] batch = Arrays.copyOf(payload, payload.length + BatchSealer.TRAILER_LENGTH);
        sealer.seal(batch, payload.length);
        assertThat(received.add(new UnsafeBuffer(batch), 0, batch.length)).isEqualTo(BatchStatus.NEXT);
        received.read((buffer, offset, length) -> {
            byte[] message = new byte[length];
            buffer.getBytes(offset, message);
            return arrived.add(ByteBuffer.wrap(message));
        });
    }
}
