package io.uncross.journal;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Memory to write into that grows without copying, past 2 GiB if need be, and is kept for the next use. */
final class ChunkedBytes extends OutputStream {
    private static final int CHUNK_BYTES = 256 * 1024;

    private final List<ByteBuffer> chunks = new ArrayList<>(List.of(ByteBuffer.allocate(CHUNK_BYTES)));
    private int current;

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

    void reset() {
        chunks.forEach(ByteBuffer::clear);
        current = 0;
    }

    /** Views of what was written, valid until the reset. */
    List<ByteBuffer> content() {
        return chunks.stream()
                .limit(current + 1L)
                .map(chunk -> chunk.duplicate().flip())
                .toList();
    }

    private ByteBuffer claimChunk() {
        if (!chunks.get(current).hasRemaining() && ++current == chunks.size()) {
            chunks.add(ByteBuffer.allocate(CHUNK_BYTES));
        }
        return chunks.get(current);
    }
}
