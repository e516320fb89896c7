package io.uncross.peer;

import exchange.core2.core.common.api.ApiCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * {@code DIRECTORY MODE FLOW SETTINGS...}: makes a pass on a new exchange with each "RING,GROUP,WAIT_STRATEGY", and prints
 * "pass NANOS FILLS REFUSED".
 */
public final class ExchangeCoreRunner {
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
        for (int pass = 0; pass < passes; pass++) {
            Path directory = Files.createDirectories(Path.of(args[0], "pass-" + pass));
            Optional<Path> journal = args[1].equals("JOURNALED") ? Optional.of(directory) : Optional.empty();
            try (PipelinePass pipeline =
                    new PipelinePass(flow, settings.get(pass).split(",", -1), journal)) {
                System.gc();
                print(pipeline.time(commands), pipeline.counts);
            }
        }
    }

    private static void print(long nanos, ResultCounts counts) {
        System.out.println("pass " + nanos + " " + counts.fills() + " " + counts.refused());
    }
}
