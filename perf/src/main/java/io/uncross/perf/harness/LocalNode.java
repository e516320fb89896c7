package io.uncross.perf.harness;

import io.uncross.gateway.OperatorKey;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code uncross serve} on a new data directory and on loopback, in a process of its own. */
public final class LocalNode implements AutoCloseable {
    private final Path data;
    private final ChildProcess process;
    private final List<String> ready;

    public LocalNode(JvmLauncher launcher, TempWorkspace workspace, List<String> jvmOptions, String... options)
            throws IOException {
        this(launcher.node(jvmOptions, List.of()), workspace, options);
    }

    /** The program is the command line that comes before {@code serve}. */
    public LocalNode(List<String> program, TempWorkspace workspace, String... options) throws IOException {
        data = workspace.newPath("node");
        List<String> arguments = new ArrayList<>(program);
        arguments.addAll(List.of("serve", "--data", data.toString()));
        arguments.addAll(List.of("--listen", "127.0.0.1:0"));
        arguments.addAll(List.of(options));
        process = workspace.start("the node", arguments);
        ready = process.awaitLine("ready on");
    }

    public Path data() {
        return data;
    }

    public ChildProcess process() {
        return process;
    }

    public String address() {
        return ready.get(0);
    }

    public Path operatorKey() {
        return data.resolve(OperatorKey.FILE_NAME);
    }

    /** The metrics by their names, of a node that was started with {@code --metrics}. */
    public Map<String, Double> metrics() throws IOException {
        URI page = URI.create(ready.get(ready.size() - 1));
        try (InputStream in = page.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split(" "))
                    .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
