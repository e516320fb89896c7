package io.uncross.journal;

import io.uncross.engine.pipeline.Replica;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.agrona.DirectBuffer;

/**
 * Steps through the journal's commands for a replica of its own, and compares each recorded digest on the way. It holds
 * one record at a time.
 *
 * <pre>while (replay.next()) { replay.apply(); }</pre>
 */
public final class Replay implements Closeable {
    private final JournalScan scan;
    private final SegmentReader record;
    private final Replica replica;
    private long limit;
    private long sequence;
    private long commandsLeft;
    private int offset;
    private int length;
    private int lookedTo;
    private long bytes;
    private long digestsCompared;
    private long lastDigestSequence;
    private Runnable onRecord = () -> {};

    Replay(JournalScan scan, Replica replica, long limit) {
        this.scan = scan;
        this.record = scan.record();
        this.replica = replica;
        this.limit = limit;
    }

    /**
     * Moves to the next command that the replica lacks. The one before must have been applied.
     *
     * @throws DamageException at the first bad place
     */
    public boolean next() throws IOException {
        do {
            if (commandsLeft == 0 && !nextCommands()) {
                return false;
            }
            int frame = offset + length;
            if (frame >= lookedTo && commandsLeft > 1) {
                lookedTo = replica.lookAhead(record.buffer(), frame, record.bodyOffset() + record.bodyLength());
            }
            length = record.buffer().getInt(frame, ByteOrder.LITTLE_ENDIAN);
            offset = frame + RecordLayout.COMMAND_PREFIX;
            commandsLeft--;
            sequence++;
        } while (sequence <= replica.sequence());
        return sequence <= limit;
    }

    /**
     * Raises the limit to a sequence that has become durable. A replay that follows a journal in this way must call
     * {@link #next()} only while it is below its limit.
     */
    public void extendTo(long durable) throws IOException {
        scan.extendTo(durable);
        limit = durable;
    }

    /** Applies the current command, and tells whether it was accepted. Its events may wait for a flush. */
    public boolean apply() {
        return replica.apply(record.buffer(), offset);
    }

    public Replica replica() {
        return replica;
    }

    /** Of the current command. */
    public long sequence() {
        return sequence;
    }

    /** Holds the current command until the next. */
    public DirectBuffer buffer() {
        return record.buffer();
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    /** The file that is being read. */
    public Path file() {
        return scan.file();
    }

    public long digestsCompared() {
        return digestsCompared;
    }

    /** Of the latest digest that was read. */
    public long lastDigestSequence() {
        return lastDigestSequence;
    }

    /** Of the commands that the replica lacked. */
    long bytes() {
        return bytes;
    }

    JournalScan scan() {
        return scan;
    }

    /** Also called for records that the replica already has, which are only checked. */
    void onRecord(Runnable action) {
        onRecord = action;
    }

    @Override
    public void close() throws IOException {
        scan.close();
    }

    private boolean nextCommands() throws IOException {
        while (scan.next()) {
            onRecord.run();
            if (record.kind() == RecordLayout.DIGEST) {
                compareDigest(record.sequence(), record.value());
            } else if (scan.sequence() > replica.sequence()) {
                sequence = record.sequence() - 1;
                commandsLeft = record.value();
                offset = record.bodyOffset();
                length = 0;
                lookedTo = offset;
                bytes += record.bodyLength();
                return true;
            }
        }
        return false;
    }

    private void compareDigest(long at, long recorded) {
        lastDigestSequence = at;
        if (replica.remembersDigestAt(at)) {
            if (replica.digestAt(at) != recorded) {
                throw new DamageException.Divergence(file(), at, recorded, replica.digestAt(at));
            }
            digestsCompared++;
        }
    }
}
