package io.uncross.journal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.agrona.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * Memory outside the heap to write into. It grows without copying, past 2 GiB if need be, until it is freed. A write never
 * throws: once memory has run out it keeps nothing, and says so when asked for its content.
 */
final class ChunkedBytes extends OutputStream {
    private static final int CHUNK_BYTES = 256 * 1024;

    private final List<ByteBuffer> chunks = new ArrayList<>();
    private @Nullable OutOfMemoryError failure;

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        int done = 0;
        while (done < length && tryMakeRoom()) {
            ByteBuffer chunk = chunks.get(chunks.size() - 1);
            int count = Math.min(length - done, chunk.remaining());
            chunk.put(bytes, offset + done, count);
            done += count;
        }
    }

    /** Gives up what it has, and takes no more. */
    void fail(OutOfMemoryError cause) {
        failure = cause;
        free();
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
    List<ByteBuffer> content() throws IOException {
        if (failure != null) {
            throw new IOException("there is no memory for a copy of the state (" + failure.getMessage() + ")");
        }
        return chunks.stream().map(chunk -> chunk.duplicate().flip()).toList();
    }

    private boolean tryMakeRoom() {
        if (failure == null
                && (chunks.isEmpty() || !chunks.get(chunks.size() - 1).hasRemaining())) {
            try {
                chunks.add(ByteBuffer.allocateDirect(CHUNK_BYTES));
            } catch (OutOfMemoryError e) {
                fail(e);
            }
        }
        return failure == null;
    }
}
