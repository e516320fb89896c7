package io.uncross.perf.peer;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.pipeline.Durability;
import io.uncross.engine.pipeline.Journal;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.engine.pipeline.Replica;
import io.uncross.engine.pipeline.ThreadLayout;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.RecoveryListener;
import io.uncross.perf.flow.BareEngine;
import io.uncross.perf.flow.CommandSink;
import io.uncross.perf.flow.EncodedCommands;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.IoUtil;

/**
 * Uncross's side of the comparison, in a JVM of its own. {@code DIRECTORY SCOPE FLOW PASSES SET_UP THREADS}: prints "pass
 * NANOS FILLS REFUSED" for each pass, each on a new exchange.
 */
public final class UncrossRunner {
    private final EncodedCommands setUp;
    private final EncodedCommands timed;
    private final ThreadLayout threads;

    private UncrossRunner(EncodedCommands setUp, EncodedCommands timed, ThreadLayout threads) {
        this.setUp = setUp;
        this.timed = timed;
        this.threads = threads;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        UncrossRunner runner = new UncrossRunner(
                EncodedCommands.read(Path.of(args[4])),
                EncodedCommands.read(Path.of(args[2])),
                ThreadLayout.valueOf(args[5]));
        int passes = Integer.parseInt(args[3]);
        switch (ComparisonScope.valueOf(args[1])) {
            case ENGINE, SMALL_BLOCKS -> runner.engine(passes);
            case PIPELINE -> runner.unjournaled(passes);
            case JOURNALED -> runner.journaled(passes, Path.of(args[0]));
        }
    }

    private void engine(int passes) {
        EventCounts counts = count();
        for (int pass = 0; pass < passes; pass++) {
            BareEngine engine = new BareEngine();
            engine.play(setUp);
            System.gc();
            long start = System.nanoTime();
            engine.play(timed);
            print(System.nanoTime() - start, counts);
        }
    }

    private EventCounts count() {
        EventCounts counts = new EventCounts();
        EventLog events = new EventLog();
        Engine engine = new Engine(events);
        CommandSink counter = (buffer, offset, length) -> {
            engine.apply(buffer, offset);
            events.drain(counts);
        };
        setUp.forEach(counter);
        timed.forEach(counter);
        return counts;
    }

    private void unjournaled(int passes) throws InterruptedException {
        for (int pass = 0; pass < passes; pass++) {
            Replica replica = new Replica();
            setUp.forEach((buffer, offset, length) -> replica.apply(buffer, offset));
            replica.flush();
            pipeline(replica, Journal.NONE, Durability.ASYNC);
        }
    }

    private void journaled(int passes, Path path) throws InterruptedException {
        RecoveryListener warnings = System.err::println;
        for (int pass = 0; pass < passes; pass++) {
            try (DataDirectory directory = DataDirectory.open(path, warnings)) {
                setUp.forEach(directory::apply);
                pipeline(directory.replica(), directory.journal(), Durability.SYNC);
            }
            IoUtil.delete(path.toFile(), false);
        }
    }

    private void pipeline(Replica replica, Journal journal, Durability durability) throws InterruptedException {
        PipelineSettings settings =
                new PipelineSettings().manualBlocks().durability(durability).threads(threads);
        try (Pipeline pipeline = new Pipeline(settings, replica, journal)) {
            PipelineDriver driver = new PipelineDriver(pipeline, timed);
            System.gc();
            pipeline.start(driver, driver);
            pipeline.await();
            print(driver.nanos(), driver.counts);
        }
    }

    private static void print(long nanos, EventCounts counts) {
        System.out.println("pass " + nanos + " " + counts.fills() + " " + counts.refused());
    }
}
