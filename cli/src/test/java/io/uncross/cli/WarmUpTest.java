package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.DataDirectory;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class WarmUpTest {
    private static final List<String> SMALL_HEAP = List.of("-Xmx48m");
    private static final Pattern SCRATCH = Pattern.compile("(.*/uncross-aeron-[^/]*)/data/.*");

    @TempDir
    Path folder;

    @Test
    @Timeout(180)
    void itTradesInASmallHeapAndLeavesNoTraceEvenOfOneThatWasKilled() throws Exception {
        Path data = folder.resolve("data");
        Process killed = new ProcessBuilder(
                        Cli.command("serve", "--data=" + data, "--listen=127.0.0.1:0", "--warm-up=60s"))
                .start();
        Set<Path> abandoned = Set.of();
        try {
            while (abandoned.isEmpty() && killed.isAlive()) {
                Thread.sleep(20);
                abandoned = scratchDirectoriesOf(killed);
            }
        } finally {
            killed.destroyForcibly().waitFor();
        }

        try (ServedNode node =
                new ServedNode(List.of(), SMALL_HEAP, data, "127.0.0.1:0", "--warm-up=1ms", "--metrics=127.0.0.1:0")) {
            assertThat(abandoned).isNotEmpty().noneMatch(Files::exists);
            assertThat(scratchDirectoriesOf(node.process)).isEmpty();
            assertThat(folder.resolve("serve.log"))
                    .content(UTF_8)
                    .containsPattern(
                            "INFO warmed up for .*: \\d{3,} commands accepted, \\d{1,2} refused, \\d{2,} fills")
                    .doesNotContain("session", "snapshot", "WARN");
            String metrics = Cli.get(URI.create(node.readyLine.substring(node.readyLine.indexOf("http"))));
            assertThat(metrics).contains("uncross_logons_total 0");
        }
        try (DataDirectory directory = DataDirectory.open(data, warning -> {})) {
            assertThat(directory.replica().sequence())
                    .as("the operator's key, and the clock's blocks")
                    .isLessThanOrEqualTo(2 + 2 * directory.replica().height());
        }
    }

    private static Set<Path> scratchDirectoriesOf(Process process) throws IOException {
        Set<Path> found = new HashSet<>();
        for (File descriptor :
                Objects.requireNonNullElse(new File("/proc/" + process.pid() + "/fd").listFiles(), new File[0])) {
            Matcher file = SCRATCH.matcher(descriptor.getCanonicalPath());
            if (file.matches()) {
                found.add(Path.of(file.group(1)));
            }
        }
        return found;
    }
}
