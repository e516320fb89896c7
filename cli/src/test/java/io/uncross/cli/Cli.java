package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.cli.process.ChildJvm;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Runs the command line, or an example's main class, in a process of its own. */
final class Cli {
    private Cli() {}

    /** {@code uncross} with these arguments, as a list that the caller may add to. */
    static List<String> command(String... arguments) {
        return command(List.of(), arguments);
    }

    static List<String> command(List<String> jvmOptions, String... arguments) {
        return QuickStart.applyTo(ChildJvm.LAUNCHER.uncross(jvmOptions, List.of(arguments)));
    }

    /** What {@code uncross} prints for these arguments. It must succeed. */
    static String output(String... arguments) throws IOException, InterruptedException {
        return output(new ProcessBuilder(command(arguments)));
    }

    static String output(ProcessBuilder builder) throws IOException, InterruptedException {
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static String outputOf(Class<?> main, String... arguments) throws IOException, InterruptedException {
        List<String> command = command(arguments);
        command.set(command.indexOf(Uncross.class.getName()), main.getName());
        return output(new ProcessBuilder(command));
    }

    /** A page of a node that a test has started. */
    static String get(URI uri) throws IOException {
        try (InputStream page = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(page.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
