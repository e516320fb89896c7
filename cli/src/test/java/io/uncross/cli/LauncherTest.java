package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.cli.process.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that the launcher script gives the JVM, as a {@code java} that only prints its arguments sees them. */
class LauncherTest {
    @TempDir
    Path javaHome;

    @Test
    void aNodeGetsTheSameMemoryOptionsAsTheJvmsThatPerfStarts() throws Exception {
        assertThat(memoryOptionsOfServe(""))
                .contains("-XX:+UseParallelGC")
                .isEqualTo(memoryOptions(ChildJvm.LAUNCHER.flags()));
    }

    @Test
    void aUsersSizesComeLastAndSoWin() throws Exception {
        assertThat(memoryOptionsOfServe("-Xmn1g -Xmx8g"))
                .contains("-XX:+UseParallelGC")
                .endsWith("-Xmn1g", "-Xmx8g");
    }

    @Test
    void aUsersCollectorStandsAlone() throws Exception {
        assertThat(memoryOptionsOfServe("-XX:+UseZGC")).containsExactly("-XX:+UseZGC");
    }

    private List<String> memoryOptionsOfServe(String userOptions) throws Exception {
        Path java = Files.createDirectories(javaHome.resolve("bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\necho \"$@\"\n");
        assertThat(java.toFile().setExecutable(true)).isTrue();
        ProcessBuilder launcher = new ProcessBuilder("sh", "src/dist/bin/uncross", "serve");
        launcher.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        launcher.environment().putAll(Map.of("JAVA_HOME", javaHome.toString(), "UNCROSS_OPTS", userOptions));
        return memoryOptions(List.of(Cli.output(launcher).strip().split(" ", -1)));
    }

    private static List<String> memoryOptions(List<String> options) {
        return options.stream().filter(option -> option.matches("-X(X:|m).*")).toList();
    }
}
