package io.uncross.engine.events;

import java.nio.ByteOrder;
import java.util.Arrays;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Keeps events in memory until they are drained. It grows to the most that it ever had to keep. */
public final class EventLog implements EventSink {
    /** Takes one event, which is valid only during the call. */
    @FunctionalInterface
    public interface Reader {
        void onEvent(int audience, DirectBuffer buffer, int offset, int length);
    }

    private static final int LENGTH = 0;
    private static final int AUDIENCE = LENGTH + Integer.BYTES;
    private static final int EVENT = AUDIENCE + Integer.BYTES;

    private byte[] bytes = new byte[64 * 1024];
    private final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    private int end;

    @Override
    public int claim(int audience, int length) {
        int frame = end;
        end = frame + EVENT + length;
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, BitUtil.findNextPositivePowerOfTwo(end));
            buffer.wrap(bytes);
        }
        EventFields.putPair(bytes, frame + LENGTH, length, audience);
        return frame + EVENT;
    }

    @Override
    public byte[] bytes() {
        return bytes;
    }

    /** Hands over the events in order, and forgets them. */
    public void drain(Reader reader) {
        int frame = 0;
        while (frame < end) {
            int length = buffer.getInt(frame + LENGTH, ByteOrder.LITTLE_ENDIAN);
            reader.onEvent(buffer.getInt(frame + AUDIENCE, ByteOrder.LITTLE_ENDIAN), buffer, frame + EVENT, length);
            frame += EVENT + length;
        }
        clear();
    }

    public void clear() {
        end = 0;
    }
}
