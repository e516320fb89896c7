package io.uncross.perf.harness;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The machine that a measurement runs on. */
public final class Hardware {
    private Hardware() {}

    /** The memory of the machine, or of its container. */
    public static long memoryMebibytes() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20;
    }

    static String describe() {
        return String.format(
                Locale.ROOT,
                "%s, %d cores, %.1f GiB, %s, JDK %s",
                processor(),
                Runtime.getRuntime().availableProcessors(),
                memoryMebibytes() / 1024.0,
                System.getProperty("os.name"),
                System.getProperty("java.version"));
    }

    private static String processor() {
        String architecture = System.getProperty("os.arch");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(architecture);
        } catch (IOException notLinux) {
            return architecture;
        }
    }
}
