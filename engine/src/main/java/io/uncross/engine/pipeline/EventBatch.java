package io.uncross.engine.pipeline;

import io.uncross.engine.events.EventFields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;

/** A slot of the output ring: events, each after its length and audience, and where each input's events start. */
final class EventBatch {
    private static final int LENGTH = 0;
    private static final int AUDIENCE = LENGTH + Integer.BYTES;
    static final int PREFIX = AUDIENCE + Integer.BYTES;

    static final int CAPACITY = 32 * 1024;
    private static final int MAX_INPUTS = 512;

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    final byte[] bytes = new byte[CAPACITY];
    final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    final int[] starts = new int[MAX_INPUTS];
    int inputs;
    int length;

    void reset() {
        inputs = 0;
        length = 0;
    }

    boolean isEmpty() {
        return inputs == 0 && length == 0;
    }

    boolean hasRoomForInput() {
        return inputs < MAX_INPUTS;
    }

    void startInput() {
        starts[inputs++] = length;
    }

    boolean hasRoomForEvent(int eventLength) {
        return length + PREFIX + eventLength <= CAPACITY;
    }

    /** Returns the offset at which to write the event. */
    int addEvent(int audience, int eventLength) {
        int frame = length;
        EventFields.putPair(bytes, frame + LENGTH, eventLength, audience);
        length = frame + PREFIX + eventLength;
        return frame + PREFIX;
    }

    int lengthAt(int frame) {
        return (int) INTS.get(bytes, frame + LENGTH);
    }

    int audienceAt(int frame) {
        return (int) INTS.get(bytes, frame + AUDIENCE);
    }
}
