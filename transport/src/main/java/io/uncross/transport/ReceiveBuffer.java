package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.BatchSealer;
import io.uncross.protocol.session.BatchStatus;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Checks batches and joins them into messages, each of which follows its length as an int32. */
public final class ReceiveBuffer {
    /** Takes a message, which is valid only during the call, and at least as long as its header. */
    @FunctionalInterface
    public interface MessageHandler {
        /** Returns false to be given the same message again later. */
        boolean onMessage(DirectBuffer buffer, int offset, int length);
    }

    /** What makes the rest of a connection unreadable. */
    public enum Fault {
        BATCH_MISSING,
        MESSAGE_TOO_LONG,
        MESSAGE_TOO_SHORT
    }

    /** Holds a batch of any length beside the start of a usual message. */
    private static final int USUAL_CAPACITY = Transport.LOOPBACK_MTU + 2048;

    private int maxMessageLength;
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
    private @Nullable BatchSealer sealer;
    private @Nullable Fault fault;
    private int start;
    private int end;

    public ReceiveBuffer(int maxMessageLength) {
        this.maxMessageLength = maxMessageLength;
    }

    /** From here on only authenticated batches count. Whatever else came before them is forgotten. */
    public void secure(BatchSealer incoming) {
        sealer = incoming;
        start = end;
    }

    void limitMessages(int maxLength) {
        maxMessageLength = maxLength;
    }

    /** What it has grown by for long messages. */
    int extraBytes() {
        return Math.max(0, buffer.capacity() - USUAL_CAPACITY);
    }

    /** Gives back what long messages made it grow by, if it holds nothing. */
    void trim() {
        if (start == end && extraBytes() > 0) {
            buffer.wrap(new byte[USUAL_CAPACITY]);
            start = 0;
            end = 0;
        }
    }

    /** Forgets what it holds, and reads no more. */
    void abandon() {
        start = end;
        fault = Fault.BATCH_MISSING;
        trim();
    }

    public @Nullable Fault fault() {
        return fault;
    }

    /** Adds the payload of a batch if it is the next. Call it only when {@link #needsBatch}, which bounds the memory. */
    public BatchStatus add(DirectBuffer batch, int offset, int length) {
        makeRoom(length);
        batch.getBytes(offset, buffer.byteArray(), end, length);
        if (sealer == null) {
            end += length;
            checkNextLength();
            return BatchStatus.NEXT;
        }
        BatchStatus verdict = sealer.open(buffer.byteArray(), end, length);
        if (verdict == BatchStatus.NEXT) {
            end += length - BatchSealer.TRAILER_LENGTH;
            checkNextLength();
        } else if (verdict == BatchStatus.EARLY) {
            fault = Fault.BATCH_MISSING;
        }
        return verdict;
    }

    /** Hands over whole messages until the reader declines one, and returns how many it took. */
    public int read(MessageHandler reader) {
        int count = 0;
        for (int length = nextLength(); length > 0; length = nextLength()) {
            int next = start + Integer.BYTES + length;
            if (!reader.onMessage(buffer, start + Integer.BYTES, length)) {
                break;
            }
            start = Math.max(start, next); // The reader may have called secure.
            checkNextLength();
            count++;
        }
        return count;
    }

    /** Whether it takes another batch to get on. */
    boolean needsBatch() {
        return nextLength() == 0 && fault == null;
    }

    /** The length of the next message if all of it is here, else 0. */
    private int nextLength() {
        if (fault != null || end - start < Integer.BYTES) {
            return 0;
        }
        int length = buffer.getInt(start, LITTLE_ENDIAN);
        return end - start - Integer.BYTES >= length ? length : 0;
    }

    /** Notes a fault if the next message has a length that none can have. */
    private void checkNextLength() {
        if (fault != null || end - start < Integer.BYTES) {
            return;
        }
        int length = buffer.getInt(start, LITTLE_ENDIAN);
        if (length < 0 || length > maxMessageLength) {
            fault = Fault.MESSAGE_TOO_LONG;
        } else if (length < MessageHeaderDecoder.ENCODED_LENGTH) {
            fault = Fault.MESSAGE_TOO_SHORT;
        }
    }

    private void makeRoom(int length) {
        byte[] bytes = buffer.byteArray();
        if (start > 0) {
            System.arraycopy(bytes, start, bytes, 0, end - start);
            end -= start;
            start = 0;
        }
        if (end + length > bytes.length) {
            buffer.wrap(Arrays.copyOf(
                    bytes,
                    end + length <= USUAL_CAPACITY
                            ? Math.min(2 * (end + length), USUAL_CAPACITY)
                            : (end + length) * 5 / 4));
        }
    }
}
