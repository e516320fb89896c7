package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Messages gathered in memory, laid out as on a connection: each after its length. */
public final class MessageBuffer {
    private static final int USUAL_KEPT_CAPACITY = 4 << 20;

    private final int keptCapacity;

    private ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
    private int size;

    public MessageBuffer() {
        this(USUAL_KEPT_CAPACITY);
    }

    /** More than this is given back after use, so that one huge answer does not cost its memory for ever. */
    public MessageBuffer(int keptCapacity) {
        this.keptCapacity = keptCapacity;
    }

    public static MessageBuffer withCapacity(int capacity) {
        MessageBuffer messages = new MessageBuffer();
        messages.buffer = new ExpandableArrayBuffer(capacity);
        return messages;
    }

    public void add(DirectBuffer message, int offset, int length) {
        buffer.putInt(size, length, LITTLE_ENDIAN);
        buffer.putBytes(size + Integer.BYTES, message, offset, length);
        size += Integer.BYTES + length;
    }

    /** Puts a message before the one at an offset, or behind the last if none is there. */
    public void insert(int at, DirectBuffer message, int offset, int length) {
        int start = at - Integer.BYTES;
        buffer.checkLimit(size + Integer.BYTES + length);
        System.arraycopy(buffer.byteArray(), start, buffer.byteArray(), at + length, size - start);
        buffer.putInt(start, length, LITTLE_ENDIAN);
        buffer.putBytes(at, message, offset, length);
        size += Integer.BYTES + length;
    }

    public void remove(int at) {
        int end = at + length(at);
        System.arraycopy(buffer.byteArray(), end, buffer.byteArray(), at - Integer.BYTES, size - end);
        size -= end - at + Integer.BYTES;
    }

    /** In bytes, with the lengths. */
    public int size() {
        return size;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    /** Where the first message starts. */
    public int first() {
        return Integer.BYTES;
    }

    /** Whether a message starts at an offset that {@link #first} or {@link #next} gave. */
    public boolean has(int offset) {
        return offset < size;
    }

    public int next(int offset) {
        return offset + length(offset) + Integer.BYTES;
    }

    public int length(int offset) {
        return buffer.getInt(offset - Integer.BYTES, LITTLE_ENDIAN);
    }

    public void clear() {
        size = 0;
        if (buffer.capacity() > keptCapacity) {
            buffer = new ExpandableArrayBuffer();
        }
    }
}
