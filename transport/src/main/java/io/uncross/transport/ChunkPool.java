package io.uncross.transport;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The chunks that the send buffers of one thread share. It keeps enough to allocate nothing under steady load. They lie
 * outside the heap, or the collector would stop the node to copy each large answer.
 */
final class ChunkPool {
    static final int CHUNK_LENGTH = 32 * 1024;

    /** Enough for a long list, unless the JVM is small. */
    private static final long MAX_SPARE = Math.min(512, Runtime.getRuntime().maxMemory() / 32 / CHUNK_LENGTH);

    private final ArrayDeque<UnsafeBuffer> spare = new ArrayDeque<>();

    UnsafeBuffer acquire() {
        return spare.isEmpty() ? new UnsafeBuffer(ByteBuffer.allocateDirect(CHUNK_LENGTH)) : spare.removeLast();
    }

    void release(UnsafeBuffer chunk) {
        if (spare.size() < MAX_SPARE) {
            spare.add(chunk);
        } else {
            BufferUtil.free(chunk);
        }
    }
}
