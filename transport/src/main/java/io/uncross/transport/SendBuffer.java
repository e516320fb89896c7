package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Bytes that wait to be sent, first in, first out. A few fit in an array of its own. More go into chunks of the pool, so
 * that a huge answer is never copied again and an idle connection holds none. Its user bounds it.
 */
final class SendBuffer {
    private static final int OWN_LENGTH = 2048;

    private final ChunkPool pool;
    private final UnsafeBuffer own = new UnsafeBuffer(new byte[OWN_LENGTH]);
    private final ArrayDeque<UnsafeBuffer> chunks = new ArrayDeque<>();
    private final UnsafeBuffer prefix = new UnsafeBuffer(new byte[Integer.BYTES]);
    private UnsafeBuffer last = own;
    private int readOffset;
    private int writeOffset;
    private long size;

    SendBuffer(ChunkPool pool) {
        this.pool = pool;
    }

    /** Adds a message after its length. */
    void addMessage(DirectBuffer buffer, int offset, int length) {
        if (writeOffset + Integer.BYTES + length <= last.capacity()) {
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
            if (writeOffset == last.capacity()) {
                grow();
            }
            int part = Math.min(length - copied, last.capacity() - writeOffset);
            last.putBytes(writeOffset, buffer, offset + copied, part);
            writeOffset += part;
            copied += part;
        }
        size += length;
    }

    long size() {
        return size;
    }

    /** The length of the chunks that it holds. */
    long pooledBytes() {
        return (long) chunks.size() * ChunkPool.CHUNK_LENGTH;
    }

    /** The buffer that holds the oldest bytes: {@link #headLength} of them, from {@link #headOffset}. */
    DirectBuffer head() {
        return chunks.isEmpty() ? own : chunks.getFirst();
    }

    int headOffset() {
        return readOffset;
    }

    int headLength() {
        return (int) Math.min(size, head().capacity() - readOffset);
    }

    /** Forgets at most {@link #headLength} bytes. */
    void remove(int length) {
        readOffset += length;
        size -= length;
        if (size == 0) {
            clear();
        } else if (readOffset == ChunkPool.CHUNK_LENGTH) {
            pool.release(chunks.removeFirst());
            readOffset = 0;
        }
    }

    void clear() {
        while (!chunks.isEmpty()) {
            pool.release(chunks.removeFirst());
        }
        last = own;
        readOffset = 0;
        writeOffset = 0;
        size = 0;
    }

    /** The first chunk takes over what is in its own array, so that a batch need not end where that does. */
    private void grow() {
        UnsafeBuffer chunk = pool.acquire();
        if (chunks.isEmpty()) {
            chunk.putBytes(0, own, 0, OWN_LENGTH);
        } else {
            writeOffset = 0;
        }
        chunks.add(chunk);
        last = chunk;
    }
}
