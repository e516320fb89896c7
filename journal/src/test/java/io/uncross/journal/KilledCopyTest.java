package io.uncross.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.SpotCommands;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Has strace kill a backup, or an archiving, at each of its forces in turn. {@code -Duncross.killedCopies=true} runs it. */
@EnabledIfSystemProperty(named = "uncross.killedCopies", matches = "true")
class KilledCopyTest {
    private static final StorageSettings SETTINGS = new StorageSettings(25_000, 10_000);
    private static final int EARLIER = 150;

    private final List<DirectBuffer> commands = SpotCommands.flow(1, 1000);

    @TempDir
    Path temp;

    enum Work {
        FIRST_BACKUP,
        LATER_BACKUP,
        ARCHIVE
    }

    public static void main(String[] arguments) throws IOException {
        run(Work.valueOf(arguments[0]), Path.of(arguments[1]), Path.of(arguments[2]));
    }

    @ParameterizedTest
    @EnumSource
    void nothingIsLostAndTheNextRunFinishes(Work work) throws Exception {
        Path original = temp.resolve("original");
        Path earlier = temp.resolve("earlier");
        try (DataDirectory node = DataDirectory.open(original, SETTINGS, Assertions::fail)) {
            DataFiles.apply(node, commands.subList(0, EARLIER));
            node.sync();
            Backup.copy(original, earlier, Assertions::fail);
            DataFiles.apply(node, commands.subList(EARLIER, commands.size()));
        }
        int force = 0;
        boolean killed;
        do {
            force++;
            Path data = DataFiles.copy(original, temp.resolve("data" + force));
            Path to = temp.resolve("to" + force);
            if (work == Work.LATER_BACKUP) {
                DataFiles.copy(earlier, to);
            }
            killed = isKilledAt(force, work, data, to);
            if (work == Work.LATER_BACKUP) {
                assertStartsWith(to, EARLIER);
            } else if (work == Work.ARCHIVE) {
                assertStartsWith(data, commands.size());
            }

            run(work, data, to);

            Path whole = work == Work.ARCHIVE ? putBack(data) : to;
            DataFiles.delete(whole.resolve("snapshots"));
            assertStartsWith(whole, commands.size());
        } while (killed);
        assertThat(force).isGreaterThan(8);
        System.err.println(work + " was killed at " + (force - 1) + " points");
    }

    private static void run(Work work, Path from, Path to) throws IOException {
        if (work == Work.ARCHIVE) {
            JournalArchiver.move(from, to, moved -> {});
        } else {
            Backup.copy(from, to, warning -> {});
        }
    }

    private static boolean isKilledAt(int force, Work work, Path from, Path to) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "strace",
                "-f",
                "-o",
                "/dev/null",
                "-e",
                "trace=fsync",
                "-e",
                "inject=fsync:signal=KILL:when=" + force));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path"),
                KilledCopyTest.class.getName(),
                work.name(),
                from.toString(),
                to.toString()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isIn(0, 128 + 9);
        return process.exitValue() != 0;
    }

    private static Path putBack(Path data) throws IOException {
        for (Segment segment : Segment.list(new DirectoryLayout(data))) {
            if (segment.archived()) {
                Files.move(segment.findInArchive().orElseThrow().directory(), segment.directory());
            }
        }
        return data;
    }

    private void assertStartsWith(Path directory, long atLeast) throws IOException {
        try (DataDirectory node = DataDirectory.open(
                DataFiles.copy(directory, Files.createTempDirectory(temp, "started")), Assertions::fail)) {
            long count = node.replica().sequence();
            assertThat(count).isGreaterThanOrEqualTo(atLeast);
            assertThat(DataFiles.describe(node.replica())).isEqualTo(DataFiles.unbroken(commands, count));
        }
    }
}
