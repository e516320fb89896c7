package io.uncross.gateway.cluster;

/**
 * Keeps what a member reads from the log during an election out of its journal, until the new term has committed an entry
 * after it. Aeron has a new leader read the end of its log once a majority has copied that, though another election can still
 * drop it. The member then has to start again, and this way its journal has nothing that the cluster lacks.
 */
final class ElectionGuard {
    private long batchesAtElection;
    private boolean unconfirmed = true;

    /** Takes whether an election is open, and how many entries the service has read. */
    void update(boolean inElection, long batches) {
        if (inElection) {
            batchesAtElection = batches;
            unconfirmed = true;
        } else if (batches > batchesAtElection) {
            unconfirmed = false;
        }
    }

    /**
     * Whether the queue must be left unread. An election has to get through any length of log, so only its end is held back,
     * which is the part that can be dropped.
     *
     * @param snapshotWaits whether the service waits for the journal, to take a cluster snapshot
     */
    boolean holds(CommittedInputQueue queue, boolean snapshotWaits) {
        return unconfirmed && !snapshotWaits && !queue.isNearlyFull();
    }
}
