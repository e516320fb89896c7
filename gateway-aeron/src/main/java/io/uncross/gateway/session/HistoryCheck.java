package io.uncross.gateway.session;

import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Finds a client whose position is of a history that this node does not have, as after a backup was restored. A stream that
 * has had no session since this node began to serve cannot have seen more than the journal held then.
 *
 * <p>From rules 2 on the engine keeps that bound for each stream too, so it also holds over later starts.
 */
public final class HistoryCheck {
    /** Past so many streams the engine's check stands alone. */
    private static final int MAX_STREAMS = 1 << 17;

    private final LongHashSet opened = new LongHashSet();
    private long startSequence;
    private boolean engineChecks;

    /** The node begins to serve, with a journal that ends at this sequence. */
    public void onStart(long sequence) {
        startSequence = sequence;
        opened.clear();
    }

    public long startSequence() {
        return startSequence;
    }

    public void setEngineChecks(boolean checks) {
        engineChecks = checks;
    }

    /** Whether the engine is to be told positions. Under rules 1 that would raise the directory's format for nothing. */
    public boolean engineChecks() {
        return engineChecks;
    }

    public boolean isOfAnotherHistory(LogonRequest logon) {
        return logon.position() > startSequence && !opened.contains(logon.stream());
    }

    public void onOpened(long stream) {
        if (opened.size() < MAX_STREAMS) {
            opened.add(stream);
        } else {
            startSequence = Long.MAX_VALUE;
        }
    }
}
