package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.History;
import io.uncross.protocol.session.SigningKey;
import io.uncross.replay.Progress;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Three times {@code uncross serve --cluster}, each in a process of its own. */
final class ServedCluster implements AutoCloseable {
    static final int MEMBERS = 3;

    final String addresses;
    final Path operatorKey;
    final Path nodeKey;

    private final Path folder;
    private final IntFunction<List<String>> wrapper;
    private final Process[] processes = new Process[MEMBERS];
    private final URI[] metrics = new URI[MEMBERS];

    /** Three optimising compilers would take most of a small machine. */
    private final List<String> jvmOptions = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));

    /** The wrapper gives what comes before each member's command line. */
    ServedCluster(Path folder, String addresses, IntFunction<List<String>> wrapper) {
        this.folder = folder;
        this.addresses = addresses;
        this.wrapper = wrapper;
        operatorKey = folder.resolve("operator.key");
        SigningKey.generate().write(operatorKey);
        nodeKey = folder.resolve("node.key");
        SigningKey.generate().write(nodeKey);
    }

    void startAll() throws IOException {
        for (int member = 0; member < MEMBERS; member++) {
            start(member);
        }
        IntStream.range(0, MEMBERS).forEach(this::awaitReady);
    }

    /** For the members that start from now on. */
    void addJvmOption(String option) {
        jvmOptions.add(option);
    }

    void start(int member) throws IOException {
        start(member, operatorKey);
    }

    void start(int member, Path key, String... options) throws IOException {
        List<String> command = new ArrayList<>(wrapper.apply(member));
        command.addAll(Cli.command(
                jvmOptions,
                "serve",
                "--warm-up=0",
                "--data=" + directory(member),
                "--cluster=" + addresses,
                "--member=" + member,
                "--operator-key=" + SigningKey.publicFile(key),
                "--node-key=" + nodeKey,
                "--metrics=" + host(member) + ":0"));
        command.addAll(List.of(options));
        processes[member] = new ProcessBuilder(command)
                .redirectError(Redirect.appendTo(log(member).toFile()))
                .start();
    }

    void awaitReady(int member) {
        try {
            String line = processes[member].inputReader(UTF_8).readLine();
            assertThat(line)
                    .as(Files.readString(log(member)))
                    .matches("ready on \\S+"
                            + address(member).substring(host(member).length()) + " .*");
            metrics[member] = URI.create(line.substring(line.lastIndexOf(' ') + 1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void kill(int member) {
        processes[member].destroyForcibly().onExit().join();
    }

    Process process(int member) {
        return processes[member];
    }

    String address(int member) {
        return addresses.split(",", -1)[member];
    }

    String host(int member) {
        return address(member).substring(0, address(member).lastIndexOf(':'));
    }

    /** The one member that leads, or -1. All three must be running. */
    int leader() {
        int[] leaders = IntStream.range(0, MEMBERS)
                .filter(member -> is(member, "leader"))
                .toArray();
        return leaders.length == 1 ? leaders[0] : -1;
    }

    boolean hasCaughtUp(int member) {
        return !is(member, "candidate") && metric(member, "cluster_lag_seconds") < 0.5;
    }

    boolean is(int member, String role) {
        return metric(member, "cluster_role{role=\"" + role + "\"}") == 1;
    }

    double metric(int member, String name) {
        String start = "uncross_" + name + " ";
        try (InputStream page = openMetrics(member)) {
            return new String(page.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(start))
                    .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends all SIGTERM, and holds their journals against each other through a block that all must have. */
    void stopAndCompare(long block) throws IOException, InterruptedException {
        for (Process member : processes) {
            member.toHandle().destroy();
        }
        List<VerificationResult> verdicts = new ArrayList<>();
        for (int member = 0; member < MEMBERS; member++) {
            assertThat(processes[member].waitFor(2, MINUTES))
                    .as("member %d stops", member)
                    .isTrue();
            assertThat(processes[member].waitFor())
                    .as(Files.readString(log(member)))
                    .isZero();
            assertThat(Files.readString(log(member))).as("no stack trace").doesNotContain("\tat ");
            verdicts.add(
                    new Verifier(History.open(directory(member)), Progress.NONE).verify(OptionalLong.of(block), null));
        }
        verdicts.forEach(System.out::println);
        for (VerificationResult verdict : verdicts) {
            assertThat(verdict.fault()).isNull();
            assertThat(verdict.digestsCompared()).isPositive();
            assertThat(verdict.sha256()).isEqualTo(verdicts.get(0).sha256());
        }
        // The clock runs on while they stop, so one may have an empty block more than another.
        assertThat(verdicts.stream().map(VerificationResult::digest).distinct())
                .hasSameSizeAs(verdicts.stream()
                        .map(VerificationResult::commands)
                        .distinct()
                        .toList());
    }

    @Override
    public void close() {
        IntStream.range(0, MEMBERS).filter(member -> processes[member] != null).forEach(this::kill);
    }

    private InputStream openMetrics(int member) throws IOException {
        URLConnection connection = metrics[member].toURL().openConnection(Proxy.NO_PROXY);
        connection.setReadTimeout(60_000);
        return connection.getInputStream();
    }

    Path directory(int member) {
        return folder.resolve("member-" + member);
    }

    Path log(int member) {
        return folder.resolve("member-" + member + ".log");
    }
}
