package io.uncross.cli.demo;

import io.uncross.protocol.UncrossException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/** The demo's directory and its node processes, none of which outlives it, whether it ends, fails or is interrupted. */
public final class NodeProcesses implements AutoCloseable {
    private static final String READY = "ready on ";
    private static final long STOP_SECONDS = 20;

    private final Path directory;
    private final boolean temporary;
    private final List<String> uncross;
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final Thread onInterrupt = new Thread(this::clear, "uncross-demo-cleanup");

    /**
     * Takes a directory to keep, or with none makes a temporary one.
     *
     * @param uncross the command line that starts this program again
     */
    public NodeProcesses(@Nullable Path kept, List<String> uncross) {
        this.uncross = uncross;
        temporary = kept == null;
        try {
            directory = kept == null ? Files.createTempDirectory("uncross-demo") : Files.createDirectories(kept);
            try (Stream<Path> entries = Files.list(directory)) {
                if (entries.findAny().isPresent()) {
                    throw UncrossException.unusable(
                            "--data must be a new or empty directory, and " + directory + " is not empty");
                }
            }
        } catch (IOException e) {
            throw UncrossException.unusable("cannot make the demo's directory", e);
        }
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    Path directory() {
        return directory;
    }

    /** Starts {@code uncross serve} with these options. */
    Process serve(String... options) {
        ProcessBuilder node = new ProcessBuilder(new ArrayList<>(uncross)).redirectErrorStream(true);
        node.command().addAll(List.of("serve", "--warm-up=0"));
        node.command().addAll(List.of(options));
        return start(node);
    }

    /** Applies commands to the directory with {@code uncross run}, while no node serves it. */
    void run(List<String> commands) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(uncross))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.command().addAll(List.of("run", "-", "--data", directory.toString()));
        Process run = start(builder);
        try (Writer input = run.outputWriter(StandardCharsets.UTF_8)) {
            input.write(String.join("\n", commands));
        }
        if (run.waitFor() != 0) {
            throw UncrossException.failed("cannot set up the demo's exchange");
        }
    }

    private Process start(ProcessBuilder builder) {
        try {
            Process process = builder.start();
            processes.add(process);
            return process;
        } catch (IOException e) {
            throw UncrossException.failed("cannot start a node", e);
        }
    }

    static String addressOf(Process node) {
        return awaitReady(node).get(0);
    }

    /** Returns the words after "ready on". What the node said before is shown only if it never is ready. */
    static List<String> awaitReady(Process node) {
        List<String> said = new ArrayList<>();
        try {
            BufferedReader output = node.inputReader(StandardCharsets.UTF_8);
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (line.startsWith(READY)) {
                    return List.of(line.substring(READY.length()).split(" ", -1));
                }
                said.add(line);
            }
        } catch (IOException e) {
            throw UncrossException.failed("cannot hear from the node", e);
        }
        throw UncrossException.failed("the node did not start: " + String.join(" ", said));
    }

    @Override
    public void close() {
        clear();
        try {
            Runtime.getRuntime().removeShutdownHook(onInterrupt);
        } catch (IllegalStateException alreadyShuttingDown) {
            // The hook is running, and finds nothing left to do.
        }
    }

    private synchronized void clear() {
        processes.forEach(node -> node.toHandle().destroy());
        for (Process node : processes) {
            node.onExit()
                    .completeOnTimeout(node, STOP_SECONDS, TimeUnit.SECONDS)
                    .join()
                    .destroyForcibly();
        }
        if (temporary) {
            IoUtil.delete(directory.toFile(), true);
        }
    }
}
