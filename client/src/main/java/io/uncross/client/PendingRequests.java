package io.uncross.client;

import io.uncross.protocol.Templates;
import io.uncross.protocol.schema.Schema;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.SessionWriter;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The requests that have no answer yet, kept to be sent again.
 *
 * <p>Nothing is sent after a query until it is answered. The journal has no queries, so one whose answer is lost must
 * be asked again, and it would then see the commands that came after it.
 */
final class PendingRequests {
    private static final int CAPACITY = 4 << 20;

    /** Enough to keep the connection busy. More would only have to be copied again after a reconnection. */
    private static final int MAX_BACKLOG = 128 * 1024;

    private final ExpandableRingBuffer ring = new ExpandableRingBuffer(64 * 1024, CAPACITY, false);
    private final ExpandableRingBuffer.MessageConsumer discard = (buffer, offset, length, headOffset) -> true;
    private long offered;
    private long sent;
    private long answered;
    private long lastQuery;
    private int sentBytes;

    /** Sends the requests that are due on one connection. */
    final class Sender implements ExpandableRingBuffer.MessageConsumer {
        private final FramedConnection connection;
        private final SessionWriter.MessageSink target;
        private final @Nullable RequestTranslator translator;
        private @Nullable String unsupported;

        private Sender(FramedConnection connection, int nodeVersion) {
            this.connection = connection;
            target = connection::send;
            translator = nodeVersion < Schema.VERSION ? new RequestTranslator(nodeVersion) : null;
        }

        /** Why the node cannot take the oldest request with no answer, if that is so. Nothing is sent past it. */
        @Nullable
        String unsupported() {
            return sent == answered ? unsupported : null;
        }

        /** Counts that request as answered, and goes on with the next. */
        void skipUnsupported() {
            unsupported = null;
            sent++;
            onAnswer();
        }

        void send() {
            if (sent < offered && unsupported == null) {
                ring.forEach(sentBytes, this, Integer.MAX_VALUE);
            }
        }

        @Override
        public boolean onMessage(MutableDirectBuffer buffer, int offset, int length, int headOffset) {
            if (lastQuery > answered || connection.backlog() > MAX_BACKLOG) {
                return false;
            }
            if (translator == null) {
                connection.send(buffer, offset, length);
            } else {
                unsupported = translator.send(buffer, offset, length, target);
                if (unsupported != null) {
                    return false;
                }
            }
            sent++;
            sentBytes = headOffset;
            if (Templates.isQuery(Templates.templateId(buffer, offset))) {
                lastQuery = sent;
            }
            return true;
        }
    }

    /** Returns the number of the request, or {@link Session#FULL}. */
    long add(DirectBuffer buffer, int offset, int length) {
        return hasRoomFor(length) && ring.append(buffer, offset, length) ? ++offered : Session.FULL;
    }

    /** A ring at its largest writes past its end if it has room for a message but not for the gap left by wrapping. */
    private boolean hasRoomFor(int length) {
        int record = BitUtil.align(ExpandableRingBuffer.HEADER_LENGTH + length, ExpandableRingBuffer.HEADER_ALIGNMENT);
        return ring.size() + 2L * record <= CAPACITY;
    }

    /** Numbers requests from where an earlier program stopped. There must be none yet. */
    void startAfter(long number) {
        offered = number;
        sent = number;
        answered = number;
    }

    /** Starts again from the oldest request with no answer. */
    Sender restartOn(FramedConnection connection, int nodeVersion) {
        sent = answered;
        sentBytes = 0;
        lastQuery = 0;
        return new Sender(connection, nodeVersion);
    }

    /** Forgets the oldest request. */
    void onAnswer() {
        sentBytes = Math.max(0, sentBytes - ring.consume(discard, 1));
        answered++;
    }

    long offered() {
        return offered;
    }

    long answered() {
        return answered;
    }
}
