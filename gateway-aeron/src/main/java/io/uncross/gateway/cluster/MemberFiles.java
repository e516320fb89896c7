package io.uncross.gateway.cluster;

import io.aeron.cluster.RecordingLog;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The cluster's own files in a member's data directory. */
record MemberFiles(Path root) {
    /** What to do about a member whose own directory cannot catch up. */
    static final String REBUILD =
            "move the directory away, put a fresh `uncross backup` of another member in its place, and start the member again";

    Path archive() {
        return root.resolve("archive");
    }

    Path consensus() {
        return root.resolve("consensus");
    }

    /** Aeron's list of the terms, and of the cluster snapshots. */
    Path recordingLog() {
        return consensus().resolve(RecordingLog.RECORDING_LOG_FILE_NAME);
    }

    /** While this file exists, the member's log is of no use, and a start replaces it. */
    Path leftBehind() {
        return root.resolve("left-behind");
    }

    void markLeftBehind() throws IOException {
        Files.write(leftBehind(), new byte[0]);
        force(root);
    }

    /** A member that had drifted could win an election after a restart, and then the sound ones would stop. */
    UncrossException markDiverged(String why) {
        try {
            Files.writeString(diverged(), why + "\n");
            force(diverged());
            force(root);
        } catch (IOException e) {
            NodeLog.warn("cannot write " + diverged() + ": " + e);
        }
        return divergence(why);
    }

    void requireNotDiverged() throws IOException {
        if (Files.exists(diverged())) {
            throw divergence(Files.readString(diverged()).strip());
        }
    }

    /** Puts the log on disk, which under {@code async} Aeron never does. */
    void forceAll() throws IOException {
        try (Stream<Path> recordings = Files.list(archive())) {
            for (Path file : recordings.toList()) {
                try {
                    force(file);
                } catch (NoSuchFileException pruned) {
                    // The archive deletes in the background.
                }
            }
        }
        force(archive());
        force(recordingLog());
    }

    static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    private Path diverged() {
        return root.resolve("diverged");
    }

    private static UncrossException divergence(String why) {
        return UncrossException.unusable(
                why + ". If the other members agree, " + REBUILD + ". If they stopped too, see docs/cluster.md");
    }
}
