package io.uncross.transport;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/** Any number of messages, kept in pieces, so that they are never copied to grow and are freed as they are taken. */
public final class MessageQueue {
    private static final int PIECE_LENGTH = 32 * 1024;

    private final ArrayDeque<MessageBuffer> pieces = new ArrayDeque<>();
    private long size;

    public void add(DirectBuffer message, int offset, int length) {
        if (pieces.isEmpty() || pieces.getLast().size() >= PIECE_LENGTH) {
            pieces.add(new MessageBuffer());
        }
        pieces.getLast().add(message, offset, length);
        size += Integer.BYTES + length;
    }

    /** In bytes, with the lengths. */
    public long size() {
        return size;
    }

    public void forEach(Consumer<MessageBuffer> action) {
        pieces.forEach(action);
    }

    /** Hands over all, oldest first, and forgets each piece at once. */
    public void drainTo(Consumer<MessageBuffer> target) {
        for (MessageBuffer piece = pieces.poll(); piece != null; piece = pieces.poll()) {
            size -= piece.size();
            target.accept(piece);
        }
    }

    public void clear() {
        pieces.clear();
        size = 0;
    }
}
