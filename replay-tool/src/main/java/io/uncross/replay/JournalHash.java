package io.uncross.replay;

import io.uncross.journal.Sha256;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/**
 * A SHA-256 over commands, each after its length as a little-endian int32. It knows nothing of records, segments or
 * restarts, so every copy of the same history gives the same.
 */
final class JournalHash {
    private final MessageDigest running = Sha256.create();
    private final ExpandableArrayBuffer frame = new ExpandableArrayBuffer();
    private MessageDigest kept = Sha256.create();
    private long keptBlock;

    void add(DirectBuffer buffer, int offset, int length) {
        frame.putInt(0, length, ByteOrder.LITTLE_ENDIAN);
        frame.putBytes(Integer.BYTES, buffer, offset, length);
        running.update(frame.byteArray(), 0, Integer.BYTES + length);
    }

    /** The commands so far are those through the end of this block. */
    void keep(long block) {
        kept = copyOf(running);
        keptBlock = block;
    }

    long block() {
        return keptBlock;
    }

    String hex() {
        return HexFormat.of().formatHex(copyOf(kept).digest());
    }

    private static MessageDigest copyOf(MessageDigest digest) {
        try {
            return (MessageDigest) digest.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("the JDK's SHA-256 can be cloned", e);
        }
    }
}
