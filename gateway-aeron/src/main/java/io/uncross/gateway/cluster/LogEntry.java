package io.uncross.gateway.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Templates;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * The layout of an entry in the log: commands and queries, each after its length as a little-endian int32. An empty
 * entry is the leader's heartbeat. A frame is the offset of such a length.
 */
final class LogEntry {
    static final int PREFIX = Integer.BYTES;

    private LogEntry() {}

    /** Returns the next frame. */
    static int put(MutableDirectBuffer batch, int frame, DirectBuffer input, int offset, int length) {
        batch.putInt(frame, length, LITTLE_ENDIAN);
        batch.putBytes(frame + PREFIX, input, offset, length);
        return frame + PREFIX + length;
    }

    static int length(DirectBuffer batch, int frame) {
        return batch.getInt(frame, LITTLE_ENDIAN);
    }

    static int next(DirectBuffer batch, int frame) {
        return frame + PREFIX + length(batch, frame);
    }

    static boolean isCommand(DirectBuffer batch, int frame) {
        return Templates.isCommand(Templates.templateId(batch, frame + PREFIX));
    }
}
