package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Bytes that wait to be sent, first in, first out. It grows by chunks, so that a huge answer is never copied again, and
 * keeps enough of them to allocate nothing under steady load. Its user bounds it.
 */
final class SendBuffer {
    private static final int CHUNK_LENGTH = 64 * 1024;
    private static final int MAX_SPARE_CHUNKS = 64;

    private final ArrayDeque<byte[]> chunks = new ArrayDeque<>();
    private final ArrayDeque<byte[]> spare = new ArrayDeque<>();
    private final UnsafeBuffer prefix = new UnsafeBuffer(new byte[Integer.BYTES]);
    private final UnsafeBuffer last = new UnsafeBuffer(new byte[CHUNK_LENGTH]);
    private int readOffset;
    private int writeOffset;
    private long size;

    SendBuffer() {
        chunks.add(last.byteArray());
    }

    /** Adds a message after its length. */
    void addMessage(DirectBuffer buffer, int offset, int length) {
        if (writeOffset + Integer.BYTES + length <= CHUNK_LENGTH) {
            last.putInt(writeOffset, length, LITTLE_ENDIAN);
            writeOffset += Integer.BYTES;
            size += Integer.BYTES;
        } else {
            prefix.putInt(0, length, LITTLE_ENDIAN);
            add(prefix, 0, Integer.BYTES);
        }
        add(buffer, offset, length);
    }

    void add(DirectBuffer buffer, int offset, int length) {
        for (int copied = 0; copied < length; ) {
            if (writeOffset == CHUNK_LENGTH) {
                last.wrap(spare.isEmpty() ? new byte[CHUNK_LENGTH] : spare.removeLast());
                chunks.add(last.byteArray());
                writeOffset = 0;
            }
            int part = Math.min(length - copied, CHUNK_LENGTH - writeOffset);
            buffer.getBytes(offset + copied, last.byteArray(), writeOffset, part);
            writeOffset += part;
            copied += part;
        }
        size += length;
    }

    long size() {
        return size;
    }

    /** The array that holds the oldest bytes: {@link #headLength} of them, from {@link #headOffset}. */
    byte[] head() {
        return chunks.getFirst();
    }

    int headOffset() {
        return readOffset;
    }

    int headLength() {
        return (int) Math.min(size, CHUNK_LENGTH - readOffset);
    }

    /** Forgets at most {@link #headLength} bytes. */
    void remove(int length) {
        readOffset += length;
        size -= length;
        if (size == 0) {
            readOffset = 0;
            writeOffset = 0;
        } else if (readOffset == CHUNK_LENGTH) {
            byte[] used = chunks.removeFirst();
            if (spare.size() < MAX_SPARE_CHUNKS) {
                spare.add(used);
            }
            readOffset = 0;
        }
    }
}
