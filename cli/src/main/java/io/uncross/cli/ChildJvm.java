package io.uncross.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Command lines that run this same program in a JVM of its own. */
final class ChildJvm {
    /** What the manifest and the launcher give to {@code java -jar}. A launch by class path has to spell it out. */
    static final List<String> FLAGS = List.of(
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "--add-opens=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-XX:+UseParallelGC");

    private ChildJvm() {}

    /** {@code java ... io.uncross.cli.Uncross ARGUMENTS}, as a list that the caller may add to. */
    static List<String> command(String... arguments) {
        return command(List.of(), arguments);
    }

    /** The same with further options of the JVM, such as {@code -Xmx32m}. */
    static List<String> command(List<String> jvmOptions, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(FLAGS);
        // The user's options hold for children too, but for the collector: the JVM refuses a second one.
        Stream.of(System.getenv().getOrDefault("UNCROSS_OPTS", "").split(" ", -1))
                .filter(option -> !option.isEmpty() && !option.matches("-XX:\\+Use\\w+GC"))
                .forEach(command::add);
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Uncross.class.getName()));
        command.addAll(List.of(arguments));
        return command;
    }
}
