package io.uncross.gateway.cluster;

import io.uncross.journal.ArchivedSegments;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the commands that a member's journal held at its start, by rising sequence. */
final class JournalCursor implements AutoCloseable {
    private final Path directory;
    private final long last;
    private final long lastDigest;
    private final long firstKept;
    private final UnsafeBuffer command = new UnsafeBuffer();
    private @Nullable Replay replay;

    JournalCursor(Path directory, long last, long lastDigest) {
        this.lastDigest = lastDigest;
        try {
            firstKept = ArchivedSegments.firstKept(directory);
        } catch (IOException e) {
            throw UncrossException.failed("cannot read the journal in " + directory, e);
        }
        this.directory = directory;
        this.last = last;
    }

    /** The sequence of the last command that it can read. */
    long last() {
        return last;
    }

    /** The digest of the events up to the last command. */
    long lastDigest() {
        return lastDigest;
    }

    /** The commands before this one have been archived. */
    long firstKept() {
        return firstKept;
    }

    /** The command fills the buffer, which is valid until the next call. */
    DirectBuffer read(long sequence) {
        try {
            if (replay == null) {
                replay = History.open(directory).commands(sequence, last);
            }
            while (replay.sequence() < sequence) {
                if (!replay.next()) {
                    throw UncrossException.failed("the journal in " + directory + " lacks command " + sequence);
                }
            }
            command.wrap(replay.buffer(), replay.offset(), replay.length());
            return command;
        } catch (IOException e) {
            throw UncrossException.failed("cannot read the journal in " + directory, e);
        }
    }

    /** It may be read again, from anywhere. */
    @Override
    public void close() {
        CloseHelper.close(replay);
        replay = null;
    }
}
