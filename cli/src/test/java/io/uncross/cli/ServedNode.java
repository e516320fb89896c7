package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.transport.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code uncross serve} in a process of its own, which has said that it is ready. */
final class ServedNode implements AutoCloseable {
    final Process process;
    final String readyLine;
    final Address address;
    final Path operatorKey;

    ServedNode(Path data, String listen, String... options) throws IOException {
        this(List.of(), List.of(), data, listen, options);
    }

    /** The wrapper comes before the JVM's command line. */
    ServedNode(List<String> wrapper, List<String> jvmOptions, Path data, String listen, String... options)
            throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(Cli.command(jvmOptions, "serve", "--data", data.toString(), "--listen", listen));
        command.addAll(List.of(options));
        if (Stream.of(options).noneMatch(option -> option.startsWith("--warm-up"))) {
            command.add("--warm-up=0");
        }
        Path log = data.resolveSibling("serve.log");
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        readyLine = process.inputReader(UTF_8).readLine();
        assertThat(readyLine).as("see %s", log).startsWith("ready on ");
        address = Address.parse(readyLine.split(" ", -1)[2]);
        operatorKey = data.resolve("operator.key");
    }

    /** As kill -9. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
