package io.uncross.gateway.reports;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The latest commands' events, for clients that come back. It is a ring of segments, and the oldest is overwritten
 * whole. A record is either of these, aligned to 8 bytes:
 *
 * <pre>
 * | 0: int32      | unused: int32   | sequence: int64 | stream: int64 | number: int64 |
 * | length: int32 | audience: int32 | the event                                       |
 * </pre>
 */
public final class RecentEvents {
    private static final int SEGMENTS = 16;
    private static final int AUDIENCE = Integer.BYTES;
    private static final int BODY = AUDIENCE + Integer.BYTES;
    private static final int STREAM = BODY + Long.BYTES;
    private static final int NUMBER = STREAM + Long.BYTES;
    private static final int COMMAND_LENGTH = NUMBER + Long.BYTES;

    private final UnsafeBuffer buffer;
    private final int segmentLength;
    private final int[] ends = new int[SEGMENTS];

    /** For each segment, the sequence after which every command starts in it or in a later one. */
    private final long[] coversAfter = new long[SEGMENTS];

    private int segment;
    private int end;
    private long sequence = -1;

    public RecentEvents(int bytes) {
        segmentLength = bytes / SEGMENTS;
        buffer = new UnsafeBuffer(ByteBuffer.allocateDirect(bytes));
        Arrays.fill(coversAfter, Long.MAX_VALUE);
    }

    public void onCommand(long commandSequence, long stream, long number) {
        if (commandSequence != sequence + 1) {
            // The first command, or the first after a snapshot was loaded in place of those between.
            Arrays.fill(coversAfter, Long.MAX_VALUE);
            sequence = commandSequence - 1;
            startSegment();
        }
        int at = claim(COMMAND_LENGTH);
        sequence = commandSequence;
        buffer.putInt(at, 0);
        buffer.putLong(at + BODY, commandSequence);
        buffer.putLong(at + STREAM, stream);
        buffer.putLong(at + NUMBER, number);
    }

    public void onEvent(int audience, DirectBuffer event, int offset, int length) {
        int at = claim(recordLength(length));
        buffer.putInt(at, length);
        buffer.putInt(at + AUDIENCE, audience);
        buffer.putBytes(at + BODY, event, offset, length);
    }

    /**
     * Replays about a segment of what came after the position of the missed reports, which is as long as the gateway should
     * stand still. Returns false, having given nothing, if some of that is gone.
     */
    boolean replaySome(MissedReports missed) {
        for (int age = 0; age < SEGMENTS; age++) {
            if (coversAfter[Math.floorMod(segment - age, SEGMENTS)] <= missed.position()) {
                long from = missed.position();
                for (int left = age; left >= 0 && !missed.isComplete(); left--) {
                    if (!replay(Math.floorMod(segment - left, SEGMENTS), missed, left == age ? Long.MAX_VALUE : from)) {
                        break;
                    }
                }
                return true;
            }
        }
        return false;
    }

    /** Stops before a command, and returns false, once the reports have come past a sequence. */
    private boolean replay(int index, MissedReports missed, long stopPast) {
        int limit = index == segment ? end : ends[index];
        for (int at = index * segmentLength; at < limit; ) {
            int length = buffer.getInt(at);
            if (length != 0) {
                missed.onEvent(buffer.getInt(at + AUDIENCE), buffer, at + BODY, length);
                at += recordLength(length);
            } else if (missed.position() > stopPast) {
                return false;
            } else {
                missed.onCommand(buffer.getLong(at + BODY), buffer.getLong(at + STREAM), buffer.getLong(at + NUMBER));
                at += COMMAND_LENGTH;
            }
        }
        return true;
    }

    private int claim(int length) {
        if (end + length > (segment + 1) * segmentLength) {
            startSegment();
        }
        int at = end;
        end += length;
        return at;
    }

    private void startSegment() {
        ends[segment] = end;
        segment = (segment + 1) % SEGMENTS;
        end = segment * segmentLength;
        coversAfter[segment] = sequence;
    }

    private static int recordLength(int eventLength) {
        return BitUtil.align(BODY + eventLength, Long.BYTES);
    }
}
