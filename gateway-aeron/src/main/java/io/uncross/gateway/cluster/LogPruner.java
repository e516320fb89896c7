package io.uncross.gateway.cluster;

import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.RecordingLog;
import io.uncross.journal.RetentionMark;
import io.uncross.journal.log.NodeLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Deletes the log behind the last but one cluster snapshot, so that a backup which was fresh a moment ago can still
 * join. It leaves what a member that is away will need, up to a limit.
 */
final class LogPruner {
    private final Path directory;
    private final MemberFiles files;
    private final LogService service;
    private final long retainedBytes;
    private OwnLog own = new OwnLog(null, 0, List.of(), List.of());
    private long markedPosition;
    private volatile long start;

    LogPruner(Path directory, MemberFiles files, LogService service, long retainedBytes) {
        this.directory = directory;
        this.files = files;
        this.service = service;
        this.retainedBytes = retainedBytes;
    }

    /** The position at which the member's log begins. Any thread may ask. */
    long start() {
        return start;
    }

    boolean isDue() {
        Recording log = own.log();
        return log == null
                ? service.position() > 0
                : service.latestSnapshot().position() > markedPosition || newStart(log) > start;
    }

    void prune(AeronArchive archive) throws IOException {
        own = OwnLog.read(files, archive);
        Recording log = own.log();
        if (log == null) {
            return;
        }
        start = log.start();
        LogService.Place latest = service.latestSnapshot();
        boolean stored = latest.position() == own.snapshotPosition(0);

        // A restart must find the cluster snapshot, once what comes before it is gone.
        files.forceAll();
        if (stored && latest.position() > markedPosition) {
            RetentionMark.write(directory, latest.sequence() + 1);
            markedPosition = latest.position();
        }
        long newStart = newStart(log);
        if (newStart > start) {
            archive.purgeSegments(log.id(), newStart);
            NodeLog.info("pruned " + (newStart - start) + " bytes of the cluster's log");
            start = newStart;
            for (RecordingLog.Entry snapshot : own.snapshots()) {
                if (snapshot.logPosition < newStart
                        && own.recordings().stream().anyMatch(kept -> kept.id() == snapshot.recordingId)) {
                    archive.purgeRecording(snapshot.recordingId);
                }
            }
        }
    }

    private long newStart(Recording log) {
        long unwanted = Math.max(service.heldByAll(), service.position() - retainedBytes);
        return log.segmentStart(Math.max(log.start(), Math.min(own.snapshotPosition(1), unwanted)));
    }
}
