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
    private final UnsafeBuffer scratch = new UnsafeBuffer(new byte[MessagePacker.ROOM]);
    private final UnsafeBuffer copy = new UnsafeBuffer(new byte[MessagePacker.ROOM]);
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
            scratch.putInt(0, length, LITTLE_ENDIAN);
            add(scratch, 0, Integer.BYTES);
        }
        add(buffer, offset, length);
    }

    /** Adds a message in its short form, if it has one. */
    void addPacked(DirectBuffer buffer, int offset, int length) {
        boolean direct = MessagePacker.hasPackableLength(length)
                && MessagePacker.isReadableInPlace(buffer, offset, length)
                && writeOffset + MessagePacker.ROOM <= last.capacity();
        int end = direct ? MessagePacker.pack(buffer, offset, length, last, writeOffset) : MessagePacker.NOT_PACKABLE;
        if (end == MessagePacker.NOT_PACKABLE) {
            addPackedCopy(buffer, offset, length);
        } else {
            size += end - writeOffset;
            writeOffset = end;
        }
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

    /** For a message near the end of its buffer or of a chunk, and one that has no short form. */
    private void addPackedCopy(DirectBuffer buffer, int offset, int length) {
        int packedLength = MessagePacker.NOT_PACKABLE;
        if (MessagePacker.hasPackableLength(length)) {
            copy.putBytes(0, buffer, offset, length);
            packedLength = MessagePacker.pack(copy, 0, length, scratch, 0);
        }
        if (packedLength == MessagePacker.NOT_PACKABLE) {
            scratch.putByte(0, (byte) MessagePacker.UNPACKED);
            add(scratch, 0, 1);
            addMessage(buffer, offset, length);
        } else {
            add(scratch, 0, packedLength);
        }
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
