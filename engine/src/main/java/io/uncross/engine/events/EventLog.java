package io.uncross.engine.events;

import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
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

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[64 * 1024]);
    private int end;

    @Override
    public int claim(int audience, int length) {
        int frame = end;
        end = frame + EVENT + length;
        if (end > buffer.capacity()) {
            byte[] larger = new byte[BitUtil.findNextPositivePowerOfTwo(end)];
            buffer.getBytes(0, larger, 0, frame);
            buffer.wrap(larger);
        }
        buffer.putInt(frame + LENGTH, length);
        buffer.putInt(frame + AUDIENCE, audience);
        return frame + EVENT;
    }

    @Override
    public MutableDirectBuffer buffer() {
        return buffer;
    }

    /** Hands over the events in order, and forgets them. */
    public void drain(Reader reader) {
        int frame = 0;
        while (frame < end) {
            int length = buffer.getInt(frame + LENGTH);
            reader.onEvent(buffer.getInt(frame + AUDIENCE), buffer, frame + EVENT, length);
            frame += EVENT + length;
        }
        clear();
    }

    public void clear() {
        end = 0;
    }
}
