package io.uncross.cli.process;

import io.uncross.perf.harness.JvmLauncher;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Command lines that run this same program in a JVM of its own. */
public final class ChildJvm {
    private static final boolean HAS_FEW_CORES = Runtime.getRuntime().availableProcessors() <= 2;

    /** What the manifest and the launcher give to {@code java -jar}. A launch by class path has to spell it out. */
    private static final List<String> FLAGS = List.of(
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "--add-opens=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            HAS_FEW_CORES ? "-XX:+UseSerialGC" : "-XX:+UseParallelGC",
            HAS_FEW_CORES ? "-Xmn2m" : "-Xmn3m",
            "-XX:InitialRAMPercentage=50",
            "-XX:MetaspaceSize=256m");

    /** By name, since the main class depends on every command. */
    private static final String MAIN_CLASS = "io.uncross.cli.Uncross";

    public static final JvmLauncher LAUNCHER = new JvmLauncher(FLAGS, nodeFlags(), userOptions(), MAIN_CLASS);

    private ChildJvm() {}

    /** {@code java ... io.uncross.cli.Uncross ARGUMENTS}, as a list that the caller may add to. */
    public static List<String> command(String... arguments) {
        return command(List.of(), arguments);
    }

    /** The same with further options of the JVM, such as {@code -Xmx32m}. */
    public static List<String> command(List<String> jvmOptions, String... arguments) {
        return LAUNCHER.uncross(jvmOptions, List.of(arguments));
    }

    /** What the launcher gives to {@code serve} alone. The files are found from the jars of a distribution. */
    private static List<String> nodeFlags() {
        Path firstJar = Path.of(JvmLauncher.OWN_CLASS_PATH.split(File.pathSeparator, -1)[0]);
        Path commands = firstJar.resolveSibling("compile-commands.txt");
        Path classes = firstJar.resolveSibling("../node.jsa");
        List<String> flags = new ArrayList<>();
        if (Files.isRegularFile(commands)) {
            flags.add("-XX:CompileCommandFile=" + commands);
        }
        if (Files.isRegularFile(classes)) {
            flags.addAll(List.of("-XX:SharedArchiveFile=" + classes, "-Xlog:cds*=off"));
        }
        return flags;
    }

    /** All but the collector: the JVM refuses a second one. */
    private static List<String> userOptions() {
        return Stream.of(System.getenv().getOrDefault("UNCROSS_OPTS", "").split("\\s+", -1))
                .filter(option -> !option.isEmpty() && !option.matches("-XX:\\+Use\\w+GC"))
                .toList();
    }
}
