package io.uncross.cli.process;

import io.uncross.perf.harness.JvmLauncher;
import java.util.List;
import java.util.stream.Stream;

/** Command lines that run this same program in a JVM of its own. */
public final class ChildJvm {
    /** What the manifest and the launcher give to {@code java -jar}. A launch by class path has to spell it out. */
    private static final List<String> FLAGS = List.of(
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "--add-opens=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-XX:+UseParallelGC",
            "-Xmn3m",
            "-XX:InitialRAMPercentage=50",
            "-XX:MetaspaceSize=256m");

    /** By name, since the main class depends on every command. */
    private static final String MAIN_CLASS = "io.uncross.cli.Uncross";

    public static final JvmLauncher LAUNCHER = new JvmLauncher(FLAGS, userOptions(), MAIN_CLASS);

    private ChildJvm() {}

    /** {@code java ... io.uncross.cli.Uncross ARGUMENTS}, as a list that the caller may add to. */
    public static List<String> command(String... arguments) {
        return command(List.of(), arguments);
    }

    /** The same with further options of the JVM, such as {@code -Xmx32m}. */
    public static List<String> command(List<String> jvmOptions, String... arguments) {
        return LAUNCHER.uncross(jvmOptions, List.of(arguments));
    }

    /** All but the collector: the JVM refuses a second one. */
    private static List<String> userOptions() {
        return Stream.of(System.getenv().getOrDefault("UNCROSS_OPTS", "").split("\\s+", -1))
                .filter(option -> !option.isEmpty() && !option.matches("-XX:\\+Use\\w+GC"))
                .toList();
    }
}
