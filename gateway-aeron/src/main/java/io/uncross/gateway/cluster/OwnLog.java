package io.uncross.gateway.cluster;

import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.RecordingLog;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reading of the member's log, while Aeron may be writing it.
 *
 * @param log null until the member has a term
 * @param termBase where its last term began
 * @param snapshots the entries of its cluster snapshots, two each, oldest first
 */
record OwnLog(@Nullable Recording log, long termBase, List<RecordingLog.Entry> snapshots, List<Recording> recordings) {
    static OwnLog read(MemberFiles files, AeronArchive archive) {
        if (!Files.exists(files.recordingLog())) {
            return new OwnLog(null, 0, List.of(), Recording.listAll(archive));
        }
        try (RecordingLog entries = new RecordingLog(files.consensus().toFile(), false)) {
            RecordingLog.Entry term = entries.findLastTerm();
            long id = entries.findLastTermRecordingId();
            List<Recording> recordings = Recording.listAll(archive);
            return new OwnLog(
                    recordings.stream()
                            .filter(recording -> recording.id() == id)
                            .findAny()
                            .orElse(null),
                    term == null ? 0 : term.termBaseLogPosition,
                    entries.entries().stream()
                            .filter(entry -> entry.isValid && entry.type == RecordingLog.ENTRY_TYPE_SNAPSHOT)
                            .toList(),
                    recordings);
        }
    }

    /** The position of a whole cluster snapshot, counted from the latest, which is 0. It is 0 if there are not so many. */
    long snapshotPosition(int age) {
        long[] positions = snapshots.stream()
                .filter(entry -> entry.serviceId == ConsensusModule.Configuration.SERVICE_ID)
                .mapToLong(entry -> entry.logPosition)
                .distinct()
                .toArray();
        return age < positions.length ? positions[positions.length - 1 - age] : 0;
    }

    /** Whether a restart would miss a part of the log: pruning or a loss of power can leave it so. */
    boolean hasGap() {
        long from = snapshotPosition(0);
        return log == null
                ? from > 0
                : log.start() > from || (!log.isActive() && log.stop() < Math.max(from, termBase));
    }
}
