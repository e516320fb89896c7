package io.uncross.gateway.sequencing;

import io.uncross.engine.pipeline.EventPublisher;
import io.uncross.journal.History;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.DirectBuffer;

/**
 * What puts a gateway's inputs in order and applies them: one node's pipeline, or a cluster. It hands each released
 * input and its events back to the gateway as a {@link EventPublisher}, on the gateway's thread, queries included.
 */
public interface Sequencer {
    /** Takes a copy of a valid command or query, or returns false if it has no room now. */
    boolean offer(DirectBuffer buffer, int offset, int length);

    /** While it is false the gateway turns clients away. Inputs offered before it turns false may be lost. */
    boolean isLeader();

    /** The data directory. */
    Path directory();

    /** The heap that the engine's state takes. Any thread may ask. */
    long stateBytes();

    /** Whether a clock begins and ends blocks, so that no session may. */
    boolean hasBlockClock();

    /**
     * Gives the commands after one sequence and up to another, with their events, as they were released. It is called
     * on a background thread, and lets whatever the listener throws pass.
     */
    void replay(long afterSequence, long upToSequence, History.Listener listener) throws IOException;
}
