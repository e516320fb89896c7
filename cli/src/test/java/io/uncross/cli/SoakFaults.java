package io.uncross.cli;

import static java.util.concurrent.TimeUnit.DAYS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/** Deals the soak's faults from a seed. Each kind comes once before any comes again, and up to three overlap. */
final class SoakFaults {
    /** Aeron's least, with the log's terms. It lets a short run prune. */
    static final int LOG_SEGMENT_BYTES = 4 << 20;

    private static final List<Long> CLOCK_STEPS = List.of(3L, 60L, 3600L, DAYS.toSeconds(365));

    /** Longer than Aeron keeps a silent peer's stream. */
    private static final int LONG_MILLIS = 12_000;

    enum Kind {
        KILL_LEADER,
        PAUSE,
        STANDBY,
        SNAPSHOT,
        CLOCK_STEP,
        KILL,
        STOP,
        PARTITION,
        ONE_WAY_PARTITION,
        LOSS,
        FULL_DISK,
        KILL_ALL,
        REPLACEMENT
    }

    final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

    private final Random random;
    private final ServedCluster cluster;
    private final SoakMachines machines;
    private final SoakSupervisor supervisor;
    private final SoakTraders traders;
    private final List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
    private final Deque<Kind> deck = new ArrayDeque<>();
    private final List<SoakTrader> failedOver = new ArrayList<>();
    private int dealt;

    SoakFaults(
            Random random,
            ServedCluster cluster,
            SoakMachines machines,
            SoakSupervisor supervisor,
            SoakTraders traders) {
        this.random = random;
        this.cluster = cluster;
        this.machines = machines;
        this.supervisor = supervisor;
        this.traders = traders;
        if (!machines.areIsolated()) {
            kinds.removeAll(
                    List.of(Kind.PARTITION, Kind.ONE_WAY_PARTITION, Kind.LOSS, Kind.FULL_DISK, Kind.REPLACEMENT));
        }

        if (!machines.haveOwnClocks()) {
            kinds.remove(Kind.CLOCK_STEP);
        }
    }

    /** How many kinds this machine allows. */
    int kinds() {
        return kinds.size();
    }

    int dealt() {
        return dealt;
    }

    /** Starts a few faults one after another, lets them last, and mends them in any order. */
    void playRound(int leader, int atMost) {
        List<Runnable> repairs = new ArrayList<>();
        failedOver.clear();
        for (int i = Math.min(atMost, 2 + random.nextInt(2)); i > 0; i--) {
            if (deck.isEmpty()) {
                Collections.shuffle(kinds, random);
                deck.addAll(kinds);
            }
            // A member that has lost its disk has forgotten its promises, so the others must stay up meanwhile.
            boolean alone = deck.peek() == Kind.REPLACEMENT;
            if (alone && !repairs.isEmpty()) {
                break;
            }
            Kind kind = deck.remove();
            int victim = (leader + Math.max(0, random.nextInt(4) - 1)) % ServedCluster.MEMBERS;
            counts.merge(kind, 1, Integer::sum);
            System.out.println(LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MILLIS) + " fault " + ++dealt + ": "
                    + kind + ", victim " + victim + ", leader " + leader);
            repairs.add(begin(kind, victim, leader));
            traders.tradeFor(random.nextInt(3) == 0 ? 0 : random.nextInt(800));
            if (alone) {
                break;
            }
        }
        traders.tradeFor(dealt > kinds.size() && random.nextInt(12) == 0 ? LONG_MILLIS : random.nextInt(2000));
        Collections.shuffle(repairs, random);
        repairs.forEach(Runnable::run);
    }

    /** As {@code uncross snapshot} asks a running node, without waiting. */
    void requestSnapshot(int member) {
        try {
            Files.write(cluster.directory(member).resolve("snapshot.request"), new byte[0]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns what mends it. A member that has ended is restarted after the round. */
    private Runnable begin(Kind kind, int victim, int leader) {
        String members = "{ 10.0.0.1, 10.0.0.2, 10.0.0.3 }";
        String fromPeers = "ip saddr " + members + " iif != lo";
        String toPeers = "ip daddr " + members + " oif != lo";
        return switch (kind) {
            case KILL_LEADER -> once(() -> supervisor.kill(leader));
            case KILL -> once(() -> supervisor.kill(victim));
            case KILL_ALL -> once(() -> SoakSupervisor.members().forEach(supervisor::kill));
            case REPLACEMENT -> once(() -> replaceFromBackup(victim));
            case STOP -> once(() -> supervisor.stop(victim));
            case SNAPSHOT -> once(() -> requestSnapshot(leader));
            case STANDBY -> once(this::failOver);
            case PAUSE -> machines.pause(cluster.process(victim));
            case CLOCK_STEP ->
                machines.stepClock(
                        victim, CLOCK_STEPS.get(random.nextInt(CLOCK_STEPS.size())) * (random.nextBoolean() ? 1 : -1));
            case PARTITION -> machines.drop(victim, fromPeers, toPeers);
            case ONE_WAY_PARTITION ->
                random.nextBoolean() ? machines.drop(victim, "", null) : machines.drop(victim, null, "");
            case LOSS -> {
                String share = "numgen random mod 100 < " + (2 + random.nextInt(25));
                yield machines.drop(victim, share, share);
            }
            case FULL_DISK -> {
                supervisor.onDiskFull(victim);
                yield machines.fillDisk(victim);
            }
        };
    }

    /** Two traders whose bots have logged on, as a standby from earlier in the round may not have. */
    private void failOver() {
        List<SoakTrader> candidates = new ArrayList<>(traders.all);
        candidates.removeAll(failedOver);
        Collections.shuffle(candidates, random);
        for (SoakTrader trader : candidates.subList(0, 2)) {
            trader.failOver();
            failedOver.add(trader);
        }
    }

    private void replaceFromBackup(int victim) {
        supervisor.kill(victim);
        CompletableFuture<?> backup = CompletableFuture.runAsync(
                () -> supervisor.restoreFromBackup(victim, (victim + 1) % ServedCluster.MEMBERS));
        traders.tradeUntil("the backup is made", backup::isDone);
        backup.join();
    }

    private static Runnable once(Runnable fault) {
        fault.run();
        return () -> {};
    }
}
