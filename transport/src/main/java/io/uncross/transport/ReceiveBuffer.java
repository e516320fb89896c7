package io.uncross.transport;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.session.BatchSealer;
import io.uncross.protocol.session.BatchStatus;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Checks batches and joins them into messages, each of which follows its length as an int32, or is packed. */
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
    private final UnsafeBuffer unpacked = new UnsafeBuffer(new byte[MessagePacker.ROOM]);
    private @Nullable BatchSealer sealer;
    private @Nullable Fault fault;
    private boolean packing;

    /** The bytes that the next message takes here, if all of them have come; else 0. */
    private int nextLength;

    private int start;
    private int end;

    public ReceiveBuffer(int maxMessageLength) {
        this.maxMessageLength = maxMessageLength;
    }

    /** From here on only authenticated batches count. Whatever else came before them is forgotten. */
    public void secure(BatchSealer incoming) {
        sealer = incoming;
        packing = incoming.encrypts();
        start = end;
        nextLength = 0;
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
        nextLength = 0;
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
            findNext();
            return BatchStatus.NEXT;
        }
        BatchStatus verdict = sealer.open(buffer.byteArray(), end, length);
        if (verdict == BatchStatus.NEXT) {
            end += length - BatchSealer.TRAILER_LENGTH;
            findNext();
        } else if (verdict == BatchStatus.EARLY) {
            fault = Fault.BATCH_MISSING;
            nextLength = 0;
        }
        return verdict;
    }

    /** Hands over whole messages until the reader declines one, and returns how many it took. */
    public int read(MessageHandler reader) {
        int count = 0;
        while (nextLength > 0) {
            int next = start + nextLength;
            if (!handOver(reader)) {
                break;
            }
            start = Math.max(start, next); // The reader may have called secure.
            findNext();
            count++;
        }
        return count;
    }

    /** Whether it takes another batch to get on. */
    boolean needsBatch() {
        return nextLength == 0 && fault == null;
    }

    /** Sees whether all of the next message is here, and notes a fault if it has a length that none can have. */
    private void findNext() {
        nextLength = 0;
        if (fault != null || start == end) {
            return;
        }
        if (isNextPacked()) {
            nextLength = MessagePacker.packedLength(buffer.byteArray(), start, end);
            return;
        }
        int prefix = prefixLength();
        if (end - start < prefix) {
            return;
        }
        int length = buffer.getInt(start + prefix - Integer.BYTES, LITTLE_ENDIAN);
        if (length < 0 || length > maxMessageLength) {
            fault = Fault.MESSAGE_TOO_LONG;
        } else if (length < MessageHeaderDecoder.ENCODED_LENGTH) {
            fault = Fault.MESSAGE_TOO_SHORT;
        } else if (length <= end - start - prefix) {
            nextLength = prefix + length;
        }
    }

    private boolean handOver(MessageHandler reader) {
        return isNextPacked()
                ? reader.onMessage(unpacked, 0, MessagePacker.unpack(buffer.byteArray(), start, unpacked.byteArray()))
                : reader.onMessage(buffer, start + prefixLength(), nextLength - prefixLength());
    }

    private boolean isNextPacked() {
        return packing && Byte.toUnsignedInt(buffer.byteArray()[start]) != MessagePacker.UNPACKED;
    }

    /** Of a message that is not packed. */
    private int prefixLength() {
        return packing ? 1 + Integer.BYTES : Integer.BYTES;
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
