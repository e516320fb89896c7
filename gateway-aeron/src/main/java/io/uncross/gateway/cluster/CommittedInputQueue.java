package io.uncross.gateway.cluster;

import java.nio.ByteBuffer;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.ControlledMessageHandler;
import org.agrona.concurrent.ControlledMessageHandler.Action;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Carries what is committed from the service's thread to the gateway's. An offer returns false when it is full. */
final class CommittedInputQueue {
    /** Takes what was queued, in the order of the log. */
    interface InputHandler {
        /** Only this session's inputs count from here on. The log has that many commands so far. */
        void onSessionOpened(long session, long sequence);

        void onSessionClosed(long session);

        /** Returns false to be given the same input again later. */
        boolean onInput(long session, DirectBuffer buffer, int offset, int length);
    }

    private static final int CAPACITY = 4 << 20;
    private static final int ENTRIES_PER_READ = 64;

    private static final int OPENED = 1;
    private static final int CLOSED = 2;
    private static final int INPUTS = 3;

    /** Each message starts with its session. */
    private static final int BODY = Long.BYTES;

    private final RingBuffer ring = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(CAPACITY + RingBufferDescriptor.TRAILER_LENGTH)));
    private final UnsafeBuffer number = new UnsafeBuffer(new byte[BitUtil.SIZE_OF_LONG]);
    private final ControlledMessageHandler handler = this::onMessage;
    private final InputHandler inputHandler;

    /** How much of the oldest batch the handler has taken already. */
    private int taken;

    CommittedInputQueue(InputHandler inputHandler) {
        this.inputHandler = inputHandler;
    }

    boolean offerSessionOpened(long session, long sequence) {
        number.putLong(0, sequence);
        return write(OPENED, session, number, 0, Long.BYTES);
    }

    boolean offerSessionClosed(long session) {
        return write(CLOSED, session, number, 0, 0);
    }

    boolean offerInputs(long session, DirectBuffer batch, int offset, int length) {
        return write(INPUTS, session, batch, offset, length);
    }

    int read() {
        return ring.controlledRead(handler, ENTRIES_PER_READ);
    }

    boolean isEmpty() {
        return ring.size() == 0;
    }

    /** Whether the service may soon find no room. */
    boolean isNearlyFull() {
        return ring.size() > CAPACITY - 2 * ring.maxMsgLength();
    }

    private boolean write(int type, long session, DirectBuffer body, int offset, int length) {
        int index = ring.tryClaim(type, BODY + length);
        if (index < 0) {
            return false;
        }
        ring.buffer().putLong(index, session);
        ring.buffer().putBytes(index + BODY, body, offset, length);
        ring.commit(index);
        return true;
    }

    private Action onMessage(int type, MutableDirectBuffer buffer, int index, int length) {
        long session = buffer.getLong(index);
        int body = index + BODY;
        if (type == OPENED) {
            inputHandler.onSessionOpened(session, buffer.getLong(body));
        } else if (type == CLOSED) {
            inputHandler.onSessionClosed(session);
        } else {
            for (int frame = body + taken; frame < index + length; frame = LogEntry.next(buffer, frame)) {
                if (!inputHandler.onInput(session, buffer, frame + LogEntry.PREFIX, LogEntry.length(buffer, frame))) {
                    taken = frame - body;
                    return Action.ABORT;
                }
            }
            taken = 0;
        }
        return Action.CONTINUE;
    }
}
