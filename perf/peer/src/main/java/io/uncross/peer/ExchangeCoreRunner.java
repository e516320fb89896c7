package io.uncross.peer;

import exchange.core2.core.common.api.ApiCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * {@code DIRECTORY MODE FLOW SETTINGS...}: makes a pass on a new exchange with each "RING,GROUP,WAIT_STRATEGY", and prints
 * "pass NANOS FILLS REFUSED". A pass that deadlocks prints zeros, and ends the program.
 */
public final class ExchangeCoreRunner {
    private static final long LEAST_PATIENCE_MICROS = 10_000_000;
    private static final long PATIENCE_MICROS_PER_COMMAND = 10;

    private ExchangeCoreRunner() {}

    public static void main(String[] args) throws IOException {
        // Its threads are no daemons, and would keep a failed JVM alive.
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        PeerFlow flow = PeerFlow.read(Path.of(args[2]));
        List<String> settings = List.of(args).subList(3, args.length);
        int passes = settings.size();
        if (args[1].equals("BOOK")) {
            ResultCounts counts = new BookPass(flow).count();
            for (int pass = 0; pass < passes; pass++) {
                BookPass book = new BookPass(flow);
                System.gc();
                print(book.time(), counts);
            }
            return;
        }
        List<ApiCommand> commands = PipelinePass.forApi(flow.timed());
        Executor later = CompletableFuture.delayedExecutor(
                LEAST_PATIENCE_MICROS + PATIENCE_MICROS_PER_COMMAND * commands.size(), TimeUnit.MICROSECONDS);
        for (int pass = 0; pass < passes; pass++) {
            AtomicBoolean ended = new AtomicBoolean();
            later.execute(() -> giveUpUnless(ended));
            Path directory = Files.createDirectories(Path.of(args[0], "pass-" + pass));
            Optional<Path> journal = args[1].equals("JOURNALED") ? Optional.of(directory) : Optional.empty();
            try (PipelinePass pipeline =
                    new PipelinePass(flow, settings.get(pass).split(",", -1), journal)) {
                System.gc();
                print(pipeline.time(commands), pipeline.counts);
            }
            ended.set(true);
        }
    }

    /** Now and then the risk engine of exchange-core spins for ever, and only the end of the JVM stops it. */
    private static void giveUpUnless(AtomicBoolean ended) {
        if (!ended.get()) {
            print(0, new ResultCounts());
            Runtime.getRuntime().halt(0);
        }
    }

    private static void print(long nanos, ResultCounts counts) {
        System.out.println("pass " + nanos + " " + counts.fills() + " " + counts.refused());
    }
}
