package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.archive.client.AeronArchive;
import io.aeron.archive.client.ArchiveException;
import io.aeron.exceptions.TimeoutException;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * The thread for what waits on an archive: it prunes the log, and finds out whether a member that gets nowhere has been
 * left behind by the leader's pruning.
 */
final class LogMaintenance implements AutoCloseable {
    private static final long PERIOD_NANOS = MILLISECONDS.toNanos(250);
    private static final long RETRY_NANOS = SECONDS.toNanos(5);
    private static final long STUCK_NANOS = SECONDS.toNanos(2);
    private static final long CLOSING_SECONDS = 3;

    private final ClusterLauncher launcher;
    private final MemberFiles files;
    private final LogPruner pruner;
    private final MemberStatus status;
    private final LongSupplier journaled;
    private final Aeron aeron;
    private final Thread thread;
    private long position;
    private long movedNanos = System.nanoTime();
    private String latestFailure = "";
    private volatile boolean closed;

    LogMaintenance(
            ClusterLauncher launcher,
            MemberFiles files,
            LogPruner pruner,
            MemberStatus status,
            LongSupplier journaled) {
        this.launcher = launcher;
        this.files = files;
        this.pruner = pruner;
        this.status = status;
        this.journaled = journaled;
        aeron = launcher.contexts().connect();
        thread = launcher.errors().newThread(this::run);
        thread.start();
    }

    /** It does not interrupt, since that would close the files that Aeron's client has open. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        try {
            thread.join(SECONDS.toMillis(CLOSING_SECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (aeron) {
            while (!closed) {
                runOnce();
            }
        }
    }

    private void runOnce() {
        long pauseNanos = PERIOD_NANOS;
        try {
            doWork();
        } catch (IOException | RuntimeException e) {
            OutOfMemory.exitIfCauseOf(e);
            String failure = ClusterErrorHandler.describe(e);
            if (!closed && !failure.equals(latestFailure)) {
                NodeLog.warn("cannot maintain the cluster's log just now: " + failure);
            }
            latestFailure = failure;
            pauseNanos = RETRY_NANOS;
        }
        LockSupport.parkNanos(pauseNanos);
    }

    private void doWork() throws IOException {
        while (aeron.conductorAgentInvoker().invoke() > 0) {
            Thread.onSpinWait();
        }
        long now = status.ownCommitPosition();
        ConsensusListener listener = launcher.monitor().listener();
        if (now != position || status.role() != MemberStatus.Role.CANDIDATE || listener.commitPosition() <= now) {
            position = now;
            movedNanos = System.nanoTime();
        }
        boolean stuck = System.nanoTime() - movedNanos > STUCK_NANOS;
        if (!stuck && !pruner.isDue()) {
            return;
        }
        ClusterContexts contexts = launcher.contexts();
        try (AeronArchive archive = AeronArchive.connect(contexts.localArchive().aeron(aeron))) {
            if (stuck) {
                movedNanos = System.nanoTime();
                checkAgainstLeader(
                        archive, contexts.peerArchive(listener.leader()).aeron(aeron));
            } else {
                pruner.prune(archive);
            }
        }
    }

    private void checkAgainstLeader(AeronArchive archive, AeronArchive.Context leaderArchive) throws IOException {
        try (PeerLog leader = new PeerLog(
                AeronArchive.connect(leaderArchive), launcher.contexts().anyPort())) {
            Recording leaderLog = leader.log();
            OwnLog own = OwnLog.read(files, archive);
            Recording log = own.log();
            long neededFrom =
                    log == null || log.start() > own.snapshotPosition(0) ? 0 : archive.getMaxRecordedPosition(log.id());
            if (leaderLog == null || leaderLog.start() <= neededFrom) {
                return;
            }
            files.markLeftBehind();
            long commands = journaled.getAsLong();
            launcher.errors()
                    .fail(
                            leader.latestSnapshotWithin(commands) == null
                                    ? LogSeeder.journalTooShort(commands)
                                    : UncrossException.failed(
                                            "the cluster has pruned the part of its log that this member lacks: start it again, and it goes on from a cluster snapshot"));
        } catch (ArchiveException e) {
            // The release with schema 0 does not let its recordings be listed, and never prunes.
            if (e.errorCode() != ArchiveException.UNAUTHORISED_ACTION) {
                throw e;
            }
        } catch (TimeoutException gone) {
            // A member that has lost its leader is not left behind.
        }
    }
}
