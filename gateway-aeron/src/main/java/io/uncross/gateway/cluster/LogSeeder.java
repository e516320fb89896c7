package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.ChannelUri;
import io.aeron.ChannelUriStringBuilder;
import io.aeron.CommonContext;
import io.aeron.ExclusivePublication;
import io.aeron.archive.client.AeronArchive;
import io.aeron.archive.codecs.SourceLocation;
import io.aeron.archive.status.RecordingPos;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.RecordingLog;
import io.aeron.exceptions.AeronException;
import io.aeron.protocol.DataHeaderFlyweight;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.CountersReader;
import org.jspecify.annotations.Nullable;

/**
 * Before the consensus module starts, gives a member a log that begins at another member's cluster snapshot. Aeron
 * itself can only copy a log from its first byte, and tries for ever if that has been pruned (aeron#1533). The state at
 * the snapshot comes from the member's own journal, which is why such a member starts from a backup.
 */
final class LogSeeder {
    /** All members of a new log start with a journal and no log, and do not wait long for each other. */
    private static final long SHORT_WAIT_NANOS = SECONDS.toNanos(2);

    private static final long LONG_WAIT_NANOS = SECONDS.toNanos(10);

    private final MemberFiles files;
    private final MemberAddresses members;
    private final ClusterContexts contexts;
    private final long journaled;

    LogSeeder(MemberFiles files, MemberAddresses members, ClusterContexts contexts, long journaled) {
        this.files = files;
        this.members = members;
        this.contexts = contexts;
        this.journaled = journaled;
    }

    static UncrossException journalTooShort(long journaled) {
        return UncrossException.unusable("the cluster has pruned the part of its log that follows this member's "
                + journaled + " commands: " + MemberFiles.REBUILD);
    }

    /** Does nothing for a member whose log is in order, or that can copy a whole one. */
    void seedIfNeeded() throws IOException {
        boolean marked = Files.exists(files.leftBehind());
        if (!marked && journaled == 0 && !Files.exists(files.recordingLog())) {
            return;
        }
        try (Aeron aeron = contexts.connect();
                AeronArchive archive =
                        AeronArchive.connect(contexts.localArchive().aeron(aeron))) {
            OwnLog own = OwnLog.read(files, archive);
            boolean required = marked || own.hasGap();
            if (!required && (own.log() != null || journaled == 0)) {
                return;
            }
            Recording log;
            ClusterSnapshot snapshot;
            try (PeerLog peer = findWorkingPeer(aeron, required)) {
                log = peer == null ? null : peer.log();
                if (!required && (log == null || log.start() == 0)) {
                    return;
                }
                if (peer == null || log == null) {
                    throw UncrossException.failed(
                            "the log in " + files.root()
                                    + " cannot be continued, and no other member has a leader to copy one from: start this member again once they have. If all members say this, start a new log as docs/cluster.md describes");
                }
                snapshot = peer.latestSnapshotWithin(journaled);
            }
            if (snapshot == null && log.start() > 0) {
                throw journalTooShort(journaled);
            }

            files.markLeftBehind();
            Files.deleteIfExists(files.recordingLog());
            own.recordings().forEach(recording -> archive.purgeRecording(recording.id()));
            if (snapshot != null) {
                install(archive, log, snapshot);
            }
            Files.delete(files.leftBehind());
            MemberFiles.force(files.root());
        }
    }

    /** One that leads or follows just now. Unless one is required, a member that has no log yet will do too. */
    private @Nullable PeerLog findWorkingPeer(Aeron aeron, boolean required) {
        long timeoutNanos = required ? LONG_WAIT_NANOS : SHORT_WAIT_NANOS;
        List<AeronArchive.AsyncConnect> attempts = new ArrayList<>();
        try {
            for (int member = 0; member < members.size(); member++) {
                if (member != members.self()) {
                    attempt(aeron, member, attempts);
                }
            }
            long start = System.nanoTime();
            while (!attempts.isEmpty() && System.nanoTime() - start < timeoutNanos) {
                PeerLog peer = pollFirst(attempts);
                if (peer != null) {
                    Recording log = peer.log();
                    if (log == null ? !required : log.isActive()) {
                        return peer;
                    }
                    peer.close();
                }
                aeron.conductorAgentInvoker().invoke();
                LockSupport.parkNanos(MILLISECONDS.toNanos(1));
            }
            return null;
        } finally {
            CloseHelper.quietCloseAll(attempts);
        }
    }

    private void attempt(Aeron aeron, int member, List<AeronArchive.AsyncConnect> attempts) {
        try {
            attempts.add(AeronArchive.asyncConnect(contexts.peerArchive(member).aeron(aeron)));
        } catch (AeronException e) {
            NodeLog.info("cannot ask member " + member + " for its log: " + ClusterErrorHandler.describe(e));
        }
    }

    /** Takes the attempts in turn, and drops one that has ended. */
    private @Nullable PeerLog pollFirst(List<AeronArchive.AsyncConnect> attempts) {
        AeronArchive.AsyncConnect attempt = attempts.remove(0);
        try {
            AeronArchive archive = attempt.poll();
            if (archive != null) {
                return new PeerLog(archive, contexts.anyPort());
            }
            attempts.add(attempt);
        } catch (AeronException e) {
            CloseHelper.quietClose(attempt);
            NodeLog.info("cannot ask a member for its log: " + ClusterErrorHandler.describe(e));
        }
        return null;
    }

    private void install(AeronArchive archive, Recording like, ClusterSnapshot snapshot) throws IOException {
        long position = snapshot.position();
        long term = snapshot.term();

        // Aeron would copy a peer's whole log over an empty recording.
        // So this one gets an empty frame before the snapshot.
        long start = position - DataHeaderFlyweight.HEADER_LENGTH;
        String logChannel = new ChannelUriStringBuilder()
                .media(CommonContext.IPC_MEDIA)
                .mtu(like.mtu())
                .initialPosition(start, like.initialTermId(), like.termLength())
                .build();
        long log = store(archive, logChannel, Recording.LOG, List.of(new UnsafeBuffer(new byte[0])));
        long service = store(archive, ClusterContexts.SNAPSHOT_CHANNEL, Recording.SERVICE_SNAPSHOT, snapshot.service());
        long module = store(archive, ClusterContexts.SNAPSHOT_CHANNEL, Recording.MODULE_SNAPSHOT, snapshot.module());
        try (RecordingLog entries = new RecordingLog(files.consensus().toFile(), true)) {
            long now = System.currentTimeMillis();
            entries.appendTerm(log, term, position, now);
            entries.appendSnapshot(service, term, position, position, now, 0);
            entries.appendSnapshot(module, term, position, position, now, ConsensusModule.Configuration.SERVICE_ID);
        }
        files.forceAll();
        NodeLog.info("the member's log begins at the cluster snapshot after command " + snapshot.sequence());
    }

    /** Returns the id of a new recording that holds the messages. */
    private static long store(AeronArchive archive, String channel, int stream, List<DirectBuffer> messages) {
        Aeron aeron = archive.context().aeron();
        CountersReader counters = aeron.countersReader();
        try (ExclusivePublication publication = aeron.addExclusivePublication(channel, stream)) {
            long subscription = archive.startRecording(
                    ChannelUri.addSessionId(channel, publication.sessionId()), stream, SourceLocation.LOCAL);
            IntSupplier counter =
                    () -> RecordingPos.findCounterIdBySession(counters, publication.sessionId(), archive.archiveId());
            ClientWait.until(aeron, LONG_WAIT_NANOS, () -> counter.getAsInt() != CountersReader.NULL_COUNTER_ID);
            long id = RecordingPos.getRecordingId(counters, counter.getAsInt());
            for (DirectBuffer message : messages) {
                ClientWait.until(aeron, LONG_WAIT_NANOS, () -> publication.offer(message) > 0);
            }
            ClientWait.until(
                    aeron, LONG_WAIT_NANOS, () -> archive.getMaxRecordedPosition(id) >= publication.position());
            archive.stopRecording(subscription);
            ClientWait.until(aeron, LONG_WAIT_NANOS, () -> archive.getStopPosition(id) != AeronArchive.NULL_POSITION);
            return id;
        }
    }
}
