package io.uncross.gateway.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.sbe.MessageHeaderEncoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What a leader tells the members through the log, and no journal keeps. It lies among the commands of an entry: a
 * message header with a template id that the schema never uses, and two little-endian int64s. A member passes over a
 * kind that it does not know.
 */
final class LogMark {
    /** The leader's digest of the events up to a sequence. */
    static final int DIGEST = 0xff00;

    /** The log goes on after this sequence, with this digest. The commands up to there are only in the journals. */
    static final int BASE = 0xff01;

    /** Every member has the log up to this position. */
    static final int HELD = 0xff02;

    private static final int PLACE = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int DIGEST_VALUE = PLACE + Long.BYTES;
    private static final int LENGTH = DIGEST_VALUE + Long.BYTES;

    private final UnsafeBuffer mark = new UnsafeBuffer(new byte[LENGTH]);

    /** The mark fills the buffer, which is valid until the next call. */
    DirectBuffer encode(int kind, long place, long digest) {
        mark.putShort(MessageHeaderEncoder.templateIdEncodingOffset(), (short) kind, LITTLE_ENDIAN);
        mark.putLong(PLACE, place, LITTLE_ENDIAN);
        mark.putLong(DIGEST_VALUE, digest, LITTLE_ENDIAN);
        return mark;
    }

    static boolean isMark(int templateId) {
        return templateId >= DIGEST;
    }

    /** The sequence, or the position. */
    static long place(DirectBuffer buffer, int offset) {
        return buffer.getLong(offset + PLACE, LITTLE_ENDIAN);
    }

    static long digest(DirectBuffer buffer, int offset) {
        return buffer.getLong(offset + DIGEST_VALUE, LITTLE_ENDIAN);
    }
}
