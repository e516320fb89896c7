package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** A network of its own, in which the test's user is root. It goes with its last process. */
final class NetworkNamespace implements AutoCloseable {
    private final Process holder;

    /** Runs shell commands in it. The test is skipped where the system does not allow them. */
    NetworkNamespace(String setup) throws IOException {
        String script =
                "PATH=$PATH:/usr/sbin:/sbin; command -v nsenter >/dev/null; " + setup + "; echo ready; exec cat";
        holder = new ProcessBuilder("sh", "-c", "exec unshare --map-root-user --net sh -ec \"$0\"", script)
                .redirectErrorStream(true)
                .start();
        String line = holder.inputReader(UTF_8).readLine();
        if (!"ready".equals(line)) {
            close();
            Assumptions.abort("cannot make the network namespace: " + line);
        }
    }

    /** What comes before a command line that is to run in it. */
    List<String> wrapper() {
        return List.of("nsenter", "--target", "" + holder.pid(), "--user", "--net", "--preserve-credentials");
    }

    /** One of the kernel's counters of IPv4, by its name in /proc/net/snmp. */
    long ipCounter(String name) throws IOException {
        List<String> lines = Files.readAllLines(Path.of("/proc/" + holder.pid() + "/net/snmp"));
        return Long.parseLong(
                lines.get(1).split(" ", -1)[List.of(lines.get(0).split(" ", -1)).indexOf(name)]);
    }

    @Override
    public void close() {
        holder.destroyForcibly().onExit().join();
    }
}
