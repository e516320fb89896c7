package io.uncross.engine.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.CommandRunner;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.TextInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.agrona.DirectBuffer;

/** For Jazzer: any bytes as a command file are answered, or refused as unusable. */
public final class CommandFileTarget {
    private final EnginePair twins = new EnginePair();
    private final CommandRunner runner = new CommandRunner(this::apply, OutputStream.nullOutputStream());

    private CommandFileTarget() {}

    public static void fuzzerInitialize(String[] corpus) throws IOException {
        Seeds.write(Path.of(corpus[0]), seeds());
        // Jazzer rewrites each class as it loads, which on a busy machine would count as a hang of the first input.
        fuzzerTestOneInput(seeds().get(0));
    }

    public static void fuzzerTestOneInput(byte[] file) {
        CommandFileTarget target = new CommandFileTarget();
        try {
            target.runner.applyAll(new TextInput("fuzz", new ByteArrayInputStream(file)));
        } catch (UncrossException e) {
            assertThat(e.exitStatus()).isEqualTo(UncrossException.UNUSABLE);
            assertThat(e.getMessage()).contains("fuzz");
        }
        target.twins.finish();
    }

    static List<byte[]> seeds() {
        return Seeds.scenarios().stream()
                .map(scenario -> scenario.text().getBytes(UTF_8))
                .toList();
    }

    private void apply(DirectBuffer buffer, int offset, int length) {
        assertThat(EnginePair.VALIDATOR.isValid(buffer, offset, length)).isTrue();
        twins.apply(buffer, offset, runner);
    }
}
