package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.cli.process.ChildJvm;
import java.io.File;
import java.io.IOException;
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
                .anyMatch(option -> option.startsWith("-Xmn"))
                .isEqualTo(memoryOptions(ChildJvm.LAUNCHER.flags()));
    }

    @Test
    void aUsersSizesComeLastAndSoWin() throws Exception {
        assertThat(memoryOptionsOfServe("-Xmn1g -Xmx8g"))
                .anyMatch(option -> option.endsWith("GC"))
                .endsWith("-Xmn1g", "-Xmx8g");
    }

    @Test
    void aUsersCollectorStandsAlone() throws Exception {
        assertThat(memoryOptionsOfServe("-XX:+UseZGC")).containsExactly("-XX:+UseZGC");
    }

    private List<String> memoryOptionsOfServe(String userOptions) throws Exception {
        Path bin = Files.createDirectories(javaHome.resolve("bin"));
        writeEcho(bin.resolve("java"), "\"$@\"");
        // Under a container's quota, the real one may count more cores than the JVM does.
        writeEcho(bin.resolve("nproc"), String.valueOf(Runtime.getRuntime().availableProcessors()));
        ProcessBuilder launcher = new ProcessBuilder("sh", "src/dist/bin/uncross", "serve");
        launcher.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        launcher.environment().put("PATH", bin + File.pathSeparator + System.getenv("PATH"));
        launcher.environment().putAll(Map.of("JAVA_HOME", javaHome.toString(), "UNCROSS_OPTS", userOptions));
        return memoryOptions(List.of(Cli.output(launcher).strip().split(" ", -1)));
    }

    private static List<String> memoryOptions(List<String> options) {
        return options.stream()
                .filter(option -> option.matches("-X(X:(?!Compile)|m).*"))
                .toList();
    }

    private static void writeEcho(Path script, String words) throws IOException {
        Files.writeString(script, "#!/bin/sh\necho " + words + "\n");
        assertThat(script.toFile().setExecutable(true)).isTrue();
    }
}
