package io.uncross.engine.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A command file, and what the reference node answered to it. To test another way into the engine, feed it {@link
 * #text} and give what comes out to {@link #faults}.
 *
 * @param name such as {@code spot/cancel-by-hash}
 */
public record Scenario(String name, String text, String recording) {
    private static final String COMMANDS = ".jsonl";
    private static final String RECORDING = ".expected.jsonl";

    /** Every scenario among the test resources, by name. Other modules find them in the engine's test jar. */
    public static List<Scenario> all() {
        try {
            URI root = Scenario.class.getResource("/conformance").toURI();
            if (!root.getScheme().equals("jar")) {
                return under(Path.of(root));
            }
            try (FileSystem jar = FileSystems.newFileSystem(root, Map.of())) {
                return under(jar.getPath("/conformance"));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Scenario named(String name) {
        return all().stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();
    }

    public List<TextCommand> commands() {
        List<TextCommand> commands = new ArrayList<>();
        try (CommandReader reader = new CommandReader(name, new ByteArrayInputStream(text.getBytes(UTF_8)))) {
            for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                commands.add(command);
            }
        }
        return commands;
    }

    /** How the first wrong answer departs from the recording. Empty if every answer is right. */
    public List<String> faults(List<String> answers) {
        return Comparison.faults(recording.lines().toList(), answers);
    }

    @Override
    public String toString() {
        return name;
    }

    private static List<Scenario> under(Path root) throws IOException {
        List<Scenario> scenarios = new ArrayList<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.sorted().toList()) {
                String path = root.relativize(file).toString();
                if (path.endsWith(COMMANDS) && !path.endsWith(RECORDING)) {
                    String name = path.substring(0, path.length() - COMMANDS.length());
                    scenarios.add(new Scenario(
                            name, Files.readString(file), Files.readString(root.resolve(name + RECORDING))));
                }
            }
        }
        return scenarios;
    }
}
