package io.uncross.journal;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.BufferUtil;

/** Memory outside the heap to write into. It grows without copying, past 2 GiB if need be, until it is freed. */
final class ChunkedBytes extends OutputStream {
    private static final int CHUNK_BYTES = 1024 * 1024;

    private final List<ByteBuffer> chunks = new ArrayList<>();

    @Override
    public void write(int value) {
        claimChunk().put((byte) value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        int done = 0;
        while (done < length) {
            ByteBuffer chunk = claimChunk();
            int count = Math.min(length - done, chunk.remaining());
            chunk.put(bytes, offset + done, count);
            done += count;
        }
    }

    long size() {
        return chunks.stream().mapToLong(ByteBuffer::position).sum();
    }

    /** Gives the memory back at once, and is empty afterwards. No view of the content may be used again. */
    void free() {
        chunks.forEach(BufferUtil::free);
        chunks.clear();
    }

    /** Views of what was written, valid until it is freed. */
    List<ByteBuffer> content() {
        return chunks.stream().map(chunk -> chunk.duplicate().flip()).toList();
    }

    private ByteBuffer claimChunk() {
        if (chunks.isEmpty() || !chunks.get(chunks.size() - 1).hasRemaining()) {
            chunks.add(ByteBuffer.allocateDirect(CHUNK_BYTES));
        }
        return chunks.get(chunks.size() - 1);
    }
}
