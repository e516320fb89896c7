package io.uncross.transport;

import java.util.ArrayDeque;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Any number of messages, kept in pieces, so that they are never copied to grow and are freed as they are taken. Several
 * queues may share a piece.
 */
public final class MessageQueue {
    private static final int PIECE_LENGTH = 32 * 1024;

    private final ArrayDeque<MessageBuffer> pieces = new ArrayDeque<>();

    /** The last piece, if this queue may add to it. */
    private @Nullable MessageBuffer open;

    private long size;

    public void add(DirectBuffer message, int offset, int length) {
        if (open == null || open.size() >= PIECE_LENGTH) {
            open = new MessageBuffer();
            pieces.add(open);
        }
        open.add(message, offset, length);
        size += Integer.BYTES + length;
    }

    public void add(MessageBuffer messages) {
        for (int at = messages.first(); messages.has(at); at = messages.next(at)) {
            add(messages.buffer(), at, messages.length(at));
        }
    }

    /** Adds messages without copying them. Nobody may change them from now on. */
    public void addShared(MessageBuffer piece) {
        if (piece.size() > 0) {
            pieces.add(piece);
            open = null;
            size += piece.size();
        }
    }

    /** The same for all that another queue has. */
    public void addShared(MessageQueue other) {
        other.open = null;
        other.pieces.forEach(this::addShared);
    }

    /** In bytes, with the lengths. */
    public long size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Takes out the oldest piece. There must be one. */
    public MessageBuffer remove() {
        MessageBuffer piece = pieces.remove();
        size -= piece.size();
        if (pieces.isEmpty()) {
            open = null;
        }
        return piece;
    }

    public void clear() {
        pieces.clear();
        open = null;
        size = 0;
    }
}
