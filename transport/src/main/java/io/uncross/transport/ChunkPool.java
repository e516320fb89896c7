package io.uncross.transport;

import java.util.ArrayDeque;

/** The chunks that the send buffers of one thread share. It keeps enough to allocate nothing under steady load. */
final class ChunkPool {
    static final int CHUNK_LENGTH = 32 * 1024;

    private static final int MAX_SPARE = 128;

    private final ArrayDeque<byte[]> spare = new ArrayDeque<>();

    byte[] acquire() {
        return spare.isEmpty() ? new byte[CHUNK_LENGTH] : spare.removeLast();
    }

    void release(byte[] chunk) {
        if (spare.size() < MAX_SPARE) {
            spare.add(chunk);
        }
    }
}
