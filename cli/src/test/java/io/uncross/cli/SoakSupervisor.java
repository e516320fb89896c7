package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.Backup;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.IoUtil;

/** Restarts the soak's members as systemd would, and notes each exit that no fault explains. */
final class SoakSupervisor {
    /** What a member says when it exits on purpose, as one does that loses its majority in a cluster snapshot. */
    private static final String EXPECTED_EXIT = "start it again";

    final List<String> unexplainedExits = new ArrayList<>();

    private final ServedCluster cluster;

    private final boolean[] ready = new boolean[ServedCluster.MEMBERS];
    private final int[] earlierLines = new int[ServedCluster.MEMBERS];
    private final boolean[] killed = new boolean[ServedCluster.MEMBERS];
    private final boolean[] stopped = new boolean[ServedCluster.MEMBERS];
    private final boolean[] diskWasFull = new boolean[ServedCluster.MEMBERS];

    SoakSupervisor(ServedCluster cluster) {
        this.cluster = cluster;
    }

    void kill(int member) {
        killed[member] |= cluster.process(member).isAlive();
        cluster.kill(member);
    }

    /** Sends SIGTERM. */
    void stop(int member) {
        stopped[member] = true;
        cluster.process(member).toHandle().destroy();
    }

    void onDiskFull(int member) {
        diskWasFull[member] = true;
    }

    /** The member that leads, once all are running and the others follow it. Until then it is -1. */
    int settledLeader() {
        boolean allReady = true;
        for (int member = 0; member < ServedCluster.MEMBERS; member++) {
            allReady &= supervise(member);
        }
        try {
            int leader = allReady ? cluster.leader() : -1;
            return leader >= 0 && members().allMatch(member -> member == leader || cluster.is(member, "follower"))
                    ? leader
                    : -1;
        } catch (UncheckedIOException exitedJustNow) {
            return -1;
        }
    }

    /** Whether every member has applied that many commands. */
    boolean haveAllApplied(double commands) {
        return settledLeader() >= 0 && members().allMatch(member -> metric(member, "commands_total") >= commands);
    }

    boolean hasPruned(int member) {
        try {
            return Files.readString(cluster.log(member)).contains(" INFO pruned ");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Empties the directory of a member that is down, and fills it with a backup of another. Any thread may call it. */
    void restoreFromBackup(int member, int source) {
        Path directory = cluster.directory(member);
        Arrays.stream(directory.toFile().listFiles()).forEach(file -> IoUtil.delete(file, false));
        try {
            Backup.copy(cluster.directory(source), directory, warning -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** NaN if the member has exited. */
    double metric(int member, String name) {
        try {
            return cluster.metric(member, name);
        } catch (UncheckedIOException exitedJustNow) {
            return Double.NaN;
        }
    }

    /** The faults so far explain no later exit. */
    void onRecovered() {
        Arrays.fill(diskWasFull, false);
    }

    static IntStream members() {
        return IntStream.range(0, ServedCluster.MEMBERS);
    }

    /** Returns whether it has said that it is ready. */
    private boolean supervise(int member) {
        Process process = cluster.process(member);
        try {
            if (process == null || !process.isAlive()) {
                if (process != null) {
                    judgeExit(member, process.exitValue());
                    earlierLines[member] =
                            Files.readAllLines(cluster.log(member)).size();
                }
                ready[member] = false;
                killed[member] = false;
                stopped[member] = false;
                cluster.start(member);
            } else if (!ready[member] && process.inputReader(UTF_8).ready()) {
                cluster.awaitReady(member);
                ready[member] = true;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ready[member] && !stopped[member];
    }

    private void judgeExit(int member, int status) throws IOException {
        if (killed[member] || (stopped[member] && status == 0)) {
            return;
        }
        List<String> log = Files.readAllLines(cluster.log(member));
        String reason = log.subList(earlierLines[member], log.size()).stream()
                .filter(line -> line.startsWith("uncross: "))
                .reduce((earlier, later) -> later)
                .orElse("");
        String exit = "member " + member + " exited with " + status + ": " + reason;
        System.out.println("    " + exit);

        assertThat(status).as("systemd would not restart it: " + exit).isNotEqualTo(UncrossException.UNUSABLE);
        if (status != UncrossException.FAILED || !(diskWasFull[member] || reason.contains(EXPECTED_EXIT))) {
            unexplainedExits.add(exit);
        }
    }
}
