package io.uncross.perf.harness;

import io.uncross.protocol.UncrossException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process whose standard error is kept, and shown only if it fails. */
public final class ChildProcess implements AutoCloseable {
    private static final long STOP_SECONDS = 60;

    private final String name;
    private final Path log;
    private final Process process;
    private final BufferedReader output;

    ChildProcess(String name, List<String> command, Path log) throws IOException {
        this.name = name;
        this.log = log;
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        output = process.inputReader(StandardCharsets.UTF_8);
    }

    /** Waits for a line of standard output that starts with a word, and gives the words that follow. */
    public List<String> awaitLine(String word) throws IOException {
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(word + " ")) {
                return List.of(line.substring(word.length() + 1).split(" "));
            }
        }
        throw failure();
    }

    /** The processor time of all its threads so far. */
    public Duration cpuTime() {
        return process.info()
                .totalCpuDuration()
                .orElseThrow(() -> UncrossException.failed("cannot read the processor time of " + name));
    }

    /** Waits for it to end by itself, with status 0. */
    public void await() throws IOException, InterruptedException {
        if (process.waitFor() != 0) {
            throw failure();
        }
    }

    /** Sends SIGTERM, and waits for a clean end. */
    public void stop() throws IOException, InterruptedException {
        close();
        await();
    }

    /** Sends SIGTERM, so that it cleans up after itself, and kills it if that takes too long. */
    @Override
    public void close() {
        process.toHandle().destroy();
        if (process.onExit()
                .completeOnTimeout(process, STOP_SECONDS, TimeUnit.SECONDS)
                .join()
                .isAlive()) {
            process.destroyForcibly().onExit().join();
        }
    }

    private UncrossException failure() throws IOException {
        close();
        System.err.write(Files.readAllBytes(log));
        return UncrossException.failed(name + " ended with status " + process.exitValue());
    }
}
