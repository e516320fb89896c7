package io.uncross.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** The engine reads the commonest commands without their codecs, and looks ahead at commands that nobody has checked. */
class CommandBytesTest {
    private static final int COMMANDS = 1500;

    private final RawEngine plain = new RawEngine((byte) 0, 1);
    private final RawEngine other = new RawEngine((byte) 0, 1);
    private final Random random = new Random(1);

    @Test
    void aCommandMayLieAtTheEndOfAnyKindOfBuffer() {
        RandomCommands commands = new RandomCommands(3);
        List<ByteBuffer> memories = List.of(ByteBuffer.allocateDirect(1 << 16), ByteBuffer.allocate(1 << 16));
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            DirectBuffer message = other.encode(command);
            int at = random.nextInt(9);
            UnsafeBuffer slice = new UnsafeBuffer(memories.get(i % 2), random.nextInt(9), at + message.capacity());
            slice.putBytes(at, message, 0, message.capacity());

            assertThat(other.eventsOf(command, slice, at)).as(command).isEqualTo(plain.eventsOf(command));
        }
    }

    @Test
    void lookingAheadAtWholeCutOrGarbledCommandsChangesNothing() {
        RandomCommands commands = new RandomCommands(4, true);
        for (int i = 0; i < COMMANDS; i++) {
            String command = commands.next();
            DirectBuffer encoded = other.encode(command);
            byte[] message = new byte[encoded.capacity()];
            encoded.getBytes(0, message);
            for (int variant = 0; variant < 40; variant++) {
                expectSpoilt(message);
                expectSpoilt(inRequest(message));
            }
            other.engine().prefetch();

            assertThat(other.eventsOf(command)).as(command).isEqualTo(plain.eventsOf(command));
            if (i % 10 == 0 && !plain.engine().blockOpen()) {
                assertThat(other.snapshot()).isEqualTo(plain.snapshot());
            }
        }
    }

    @Test
    void lookingAheadIsWorthwhileOnlyWithManyOrders() {
        DeepBook book = new DeepBook(1);
        book.block(1000, book::place);
        assertThat(book.exchange.engine().gainsFromPrefetch()).isFalse();

        book.block(8000, book::place);
        assertThat(book.exchange.engine().gainsFromPrefetch()).isTrue();
    }

    /** The array ends where the message does, so reading past it would throw. */
    private void expectSpoilt(byte[] message) {
        byte[] bytes = Arrays.copyOf(message, random.nextBoolean() ? message.length : random.nextInt(message.length));
        for (int changes = random.nextInt(4); changes > 0 && bytes.length > 0; changes--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        other.engine().expect(new UnsafeBuffer(bytes), 0, bytes.length);
    }

    private static byte[] inRequest(byte[] message) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        RequestEncoder request = new RequestEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .putCommand(message, 0, message.length);
        return Arrays.copyOf(buffer.byteArray(), request.limit());
    }
}
