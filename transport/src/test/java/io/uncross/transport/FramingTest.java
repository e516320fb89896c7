package io.uncross.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramingTest {
    private static final int MAX_LENGTH = 100_000;

    private final ReceiveBuffer received = new ReceiveBuffer(MAX_LENGTH);

    @Test
    void messagesArriveWholeAndInOrderHoweverTheBytesAreCutAndTheReaderPauses() {
        Random random = new Random(3);
        SendBuffer unsent = new SendBuffer(new ChunkPool());
        ArrayDeque<ByteBuffer> expected = new ArrayDeque<>();
        ReceiveBuffer.MessageHandler reader = (buffer, offset, length) -> {
            if (random.nextInt(4) == 0) {
                return false;
            }
            byte[] message = new byte[length];
            buffer.getBytes(offset, message);
            assertThat(ByteBuffer.wrap(message)).isEqualTo(expected.remove());
            return true;
        };

        for (int sent = 0; sent < 20_000 || !expected.isEmpty(); ) {
            for (int burst = random.nextInt(100) == 0 ? 500 : random.nextInt(2); burst > 0 && sent < 20_000; burst--) {
                byte[] message = new byte[random.nextInt(8, random.nextInt(200) == 0 ? MAX_LENGTH + 1 : 200)];
                random.nextBytes(message);
                unsent.addMessage(new UnsafeBuffer(message), 0, message.length);
                expected.add(ByteBuffer.wrap(message));
                sent++;
            }
            if (received.needsBatch()) {
                int length = Math.min(unsent.headLength(), random.nextInt(1, 9000));
                received.add(unsent.head(), unsent.headOffset(), length);
                unsent.remove(length);
            }
            received.read(reader);
        }

        assertThat(unsent.size()).isZero();
        assertThat(received.fault()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"-1, MESSAGE_TOO_LONG", "100001, MESSAGE_TOO_LONG", "0, MESSAGE_TOO_SHORT", "7, MESSAGE_TOO_SHORT"})
    void anImpossibleLengthEndsTheReading(int length, ReceiveBuffer.Fault fault) {
        UnsafeBuffer batch = new UnsafeBuffer(new byte[64]);
        batch.putInt(0, length);
        received.add(batch, 0, batch.capacity());

        assertThat(received.read((buffer, offset, size) -> true)).isZero();
        assertThat(received.fault()).isEqualTo(fault);
        assertThat(received.needsBatch()).isFalse();
    }
}
