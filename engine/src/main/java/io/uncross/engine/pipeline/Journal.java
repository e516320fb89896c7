package io.uncross.engine.pipeline;

import java.io.IOException;
import org.agrona.DirectBuffer;

/**
 * Where commands are made durable. They are numbered from 1, and that number is a command's sequence.
 *
 * <p>One thread appends, one forces, and the engine's takes snapshots; they may be the same or not. Once a method has
 * thrown, the journal is of no further use.
 */
public interface Journal {
    /** The most bytes that a pipeline appends at once. It is more than the longest command takes. */
    int MAX_BATCH_LENGTH = 240 * 1024;

    /** Keeps nothing, for measuring the rest. */
    Journal NONE = new Journal() {
        @Override
        public void append(long firstSequence, int count, DirectBuffer commands, int length) {}

        @Override
        public void appendDigest(long sequence, long digest) {}

        @Override
        public void force(long sequence) {}

        @Override
        public boolean snapshotDue() {
            return false;
        }

        @Override
        public void snapshot(Replica replica) {}
    };

    /**
     * Hands commands to the operating system, without waiting for the disk.
     *
     * @param commands from offset 0, each a little-endian int32 length and then the message
     */
    void append(long firstSequence, int count, DirectBuffer commands, int length) throws IOException;

    /** Records what {@link Replica#digest()} was after a command that has been appended. */
    void appendDigest(long sequence, long digest) throws IOException;

    /** Returns when the commands up to this appended one are on disk. Also called now and then with nothing new. */
    void force(long sequence) throws IOException;

    /** Whether the journal would like a snapshot at the next chance. */
    boolean snapshotDue();

    /** Begins to copy the state, which is between blocks. Once the copy is complete and its commands are durable, it is
     * stored in the background. If there is no room for it, the journal reports that and goes on.
     */
    void snapshot(Replica replica) throws IOException;

    /** Copies a little more of the snapshot that has begun, between any two commands. Tells whether the copy is complete. */
    default boolean continueSnapshot() {
        return true;
    }
}
