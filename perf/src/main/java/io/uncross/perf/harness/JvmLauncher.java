package io.uncross.perf.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the command lines of child JVMs.
 *
 * @param flags what every JVM of this program is given
 * @param nodeFlags what {@code uncross serve} is given besides
 * @param userOptions what the user gave this JVM, which the command gets too but a benchmark does not
 * @param mainClass that of the uncross command
 */
public record JvmLauncher(List<String> flags, List<String> nodeFlags, List<String> userOptions, String mainClass) {
    public static final String OWN_CLASS_PATH = System.getProperty("java.class.path");

    /** The uncross command, as a list that the caller may add to. */
    public List<String> uncross(List<String> jvmOptions, List<String> arguments) {
        List<String> options = new ArrayList<>(userOptions);
        options.addAll(jvmOptions);
        return java(options, OWN_CLASS_PATH, mainClass, arguments);
    }

    /** For a program that allocates as it works, which a node's small young generation would slow. */
    public JvmLauncher withThroughputCollector() {
        List<String> own = new ArrayList<>(flags);
        own.removeIf(flag -> flag.startsWith("-Xmn") || flag.matches("-XX:\\+Use\\w+GC"));
        own.add("-XX:+UseParallelGC");
        return new JvmLauncher(own, nodeFlags, userOptions, mainClass);
    }

    /** With the memory options that the launcher gives the commands that are no node, such as {@code web} and {@code history}. */
    public JvmLauncher withDefaultHeap() {
        List<String> own = new ArrayList<>(flags);
        own.removeIf(flag -> flag.matches("-Xmn.*|-XX:(\\+Use\\w+GC|InitialRAMPercentage=.*|MetaspaceSize=.*)"));
        own.add("-XX:+UseSerialGC");
        return new JvmLauncher(own, nodeFlags, userOptions, mainClass);
    }

    /** The uncross command for a node. */
    public List<String> node(List<String> jvmOptions, List<String> arguments) {
        List<String> options = new ArrayList<>(nodeFlags);
        options.addAll(jvmOptions);
        return uncross(options, arguments);
    }

    public List<String> java(List<String> jvmOptions, String classPath, String main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", classPath, main));
        command.addAll(arguments);
        return command;
    }
}
