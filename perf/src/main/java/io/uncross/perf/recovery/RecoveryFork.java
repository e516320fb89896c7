package io.uncross.perf.recovery;

import io.uncross.engine.pipeline.Journal;
import io.uncross.engine.pipeline.Replica;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.RecoveryListener;
import io.uncross.journal.Replay;
import io.uncross.perf.flow.BareEngine;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * One measurement, in a JVM of its own, so that neither side runs code that was compiled for the other. It prints
 * "took NANOS CHECK".
 */
public final class RecoveryFork {
    enum Task {
        ENGINE,
        REPLAY,
        PAUSE
    }

    static final int RESTING_ORDERS = 1_000_000;

    static final RecoveryListener STRICT = warning -> {
        throw new IllegalStateException(warning);
    };

    private static final long WARM_UP_COMMANDS = 2_000_000;

    /** So few that the bare engine finds its commands in the processor's cache. */
    private static final int CHUNK_COMMANDS = 4000;

    private static final int SNAPSHOTS = 5;

    private RecoveryFork() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[1]);
        System.out.println("took "
                + switch (Task.valueOf(arguments[0])) {
                    case ENGINE -> engine(History.open(directory));
                    case REPLAY -> replay(directory);
                    case PAUSE -> pause(directory);
                });
    }

    private static String engine(History history) throws IOException {
        long end = history.extent().sequence();
        timeEngine(history, Math.min(end, WARM_UP_COMMANDS));
        return timeEngine(history, end) + " " + end;
    }

    /** The commands may not fit in memory, so they are read in chunks while the clock is stopped. */
    private static long timeEngine(History history, long end) throws IOException {
        BareEngine engine = new BareEngine();
        EncodedCommands chunk = new EncodedCommands();
        long nanos = 0;
        try (Replay commands = history.fromStart(end)) {
            for (boolean more = true; more; chunk.clear()) {
                while (chunk.commands() < CHUNK_COMMANDS && (more = commands.next())) {
                    chunk.accept(commands.buffer(), commands.offset(), commands.length());
                }
                long start = System.nanoTime();
                engine.play(chunk);
                nanos += System.nanoTime() - start;
            }
        }
        return nanos;
    }

    /** The directory is not closed, since that would leave a snapshot for the next round to start from. */
    private static String replay(Path directory) throws IOException {
        History history = History.open(directory);
        try (Replay warmUp = history.fromStart(Math.min(history.extent().sequence(), WARM_UP_COMMANDS))) {
            while (warmUp.next()) {
                warmUp.apply();
            }
        }
        long start = System.nanoTime();
        Replica recovered = DataDirectory.open(directory, STRICT).replica();
        return (System.nanoTime() - start) + " " + recovered.digest();
    }

    /** The check value is the first pause, in which the code is cold and the memory is new. */
    private static String pause(Path path) throws IOException {
        try (DataDirectory directory = DataDirectory.open(path, STRICT)) {
            var flow = new MarketMakerFlow(new Workload(Workload.Style.SPOT, 1, 1000, RESTING_ORDERS, 1650), 1);
            flow.setUp(directory::apply);
            long[] pauses = new long[SNAPSHOTS];
            for (int i = 0; i < SNAPSHOTS; i++) {
                flow.generate(1, directory::apply);
                Journal journal = directory.journal();
                pauses[i] = longestPause(journal, directory.replica());
                directory.snapshot();
            }
            long first = pauses[0];
            Arrays.sort(pauses);
            return pauses[SNAPSHOTS / 2] + " " + first;
        }
    }

    private static long longestPause(Journal journal, Replica replica) throws IOException {
        long start = System.nanoTime();
        journal.snapshot(replica);
        long longest = 0;
        for (boolean complete = false; !complete; start = System.nanoTime()) {
            complete = journal.continueSnapshot();
            longest = Math.max(longest, System.nanoTime() - start);
        }
        return longest;
    }
}
