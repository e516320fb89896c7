package io.uncross.perf.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the command lines of child JVMs.
 *
 * @param flags what every JVM of this program is given
 * @param mainClass that of the uncross command
 */
public record Launcher(List<String> flags, String mainClass) {
    public static final String OWN_CLASS_PATH = System.getProperty("java.class.path");

    /** The uncross command. */
    public List<String> uncross(List<String> jvmOptions, List<String> arguments) {
        return java(jvmOptions, OWN_CLASS_PATH, mainClass, arguments);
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
