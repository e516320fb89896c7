package io.uncross.cli.demo;

import io.uncross.gateway.NodeKey;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import io.uncross.replay.Progress;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** The demo of a cluster: the same bots trade on three members, and go on when the leader is killed. */
public final class ClusterDemo {
    private static final int MEMBERS = 3;
    private static final long STEP_MILLIS = 10;
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final NodeProcesses nodes;
    private final DemoPrinter printer;
    private final Duration duration;
    private final String addresses = MemberAddresses.onLoopback(MEMBERS);
    private final Path operatorKey;
    private final Path nodeKey;
    private final Process[] processes = new Process[MEMBERS];
    private final URI[] metrics = new URI[MEMBERS];

    public ClusterDemo(NodeProcesses nodes, DemoPrinter printer, Duration duration) {
        this.nodes = nodes;
        this.printer = printer;
        this.duration = duration;
        operatorKey = nodes.directory().resolve("operator.key");
        nodeKey = nodes.directory().resolve(NodeKey.FILE_NAME);
    }

    public void run() throws IOException, InterruptedException {
        printer.heading("1. Start three members");
        SigningKey.generate().write(operatorKey);
        SigningKey.generate().write(nodeKey);
        IntStream.range(0, MEMBERS).forEach(this::start);
        IntStream.range(0, MEMBERS).forEach(this::awaitReady);
        printer.line("They are %s. An answer means that two of them have the command on disk.", addresses);
        try (DemoOperator operator = new DemoOperator(addresses, operatorKey)) {
            operator.setUpExchange();
            tradeThroughFailover(new TradingBots(operator));
        }
        printer.heading("5. Stop all three, and replay each one's journal");
        for (Process member : processes) {
            member.toHandle().destroy();
        }
        for (Process member : processes) {
            member.waitFor();
        }
        compareJournals();
    }

    private void tradeThroughFailover(TradingBots bots) throws IOException, InterruptedException {
        printer.heading("2. Three bots trade");
        trade(bots);
        int leader = awaitRole("leader", IntStream.range(0, MEMBERS).toArray());
        printer.line("%d trades, with member %d as the leader.", bots.trades.get(), leader);

        printer.heading("3. Kill the leader");
        processes[leader].destroyForcibly().waitFor();
        long killed = System.nanoTime();
        bots.step(BigDecimal.ZERO);
        double pause = (System.nanoTime() - killed) / 1e9;
        int next = awaitRole(
                "leader",
                IntStream.range(0, MEMBERS).filter(member -> member != leader).toArray());
        printer.line(
                "Member %d leads now. Trading resumed %.1f s after kill -9: the bots resent by themselves.",
                next, pause);
        trade(bots);
        printer.line("%d trades by now, on two members.", bots.trades.get());

        printer.heading("4. Restart the killed member");
        start(leader);
        awaitReady(leader);
        awaitRole("follower", leader);
        printer.line("Member %d has caught up, and follows.", leader);
    }

    private void trade(TradingBots bots) throws InterruptedException {
        long start = System.nanoTime();
        do {
            bots.step(BigDecimal.ZERO);
            printer.status("mark " + bots.price() + "   " + bots.trades + " trades");
            Thread.sleep(STEP_MILLIS);
        } while (System.nanoTime() - start < duration.toNanos() / 2);
    }

    /** The clock goes on ending blocks while the members stop, so they are compared through the last that all have. */
    private void compareJournals() throws IOException {
        long block = Long.MAX_VALUE;
        for (int member = 0; member < MEMBERS; member++) {
            block = Math.min(block, verify(member, OptionalLong.empty()).hashedBlock());
        }
        List<String> hashes = new ArrayList<>();
        for (int member = 0; member < MEMBERS; member++) {
            hashes.add(verify(member, OptionalLong.of(block)).sha256());
            printer.line("member %d   SHA-256 %s through block %d", member, hashes.get(member), block);
        }
        if (hashes.stream().distinct().count() > 1) {
            throw UncrossException.failed("the members' journals differ");
        }
        printer.line("The journals are the same, and money is conserved in each.");
    }

    private VerificationResult verify(int member, OptionalLong block) throws IOException {
        VerificationResult verdict = new Verifier(History.open(directory(member)), Progress.NONE).verify(block, null);
        if (!verdict.ok()) {
            throw UncrossException.failed("the journal of member " + member + " is unsound: " + verdict.fault());
        }
        return verdict;
    }

    private void start(int member) {
        processes[member] = nodes.serve(
                "--data=" + directory(member),
                "--cluster=" + addresses,
                "--member=" + member,
                "--operator-key=" + SigningKey.publicFile(operatorKey),
                "--node-key=" + nodeKey,
                "--metrics=127.0.0.1:0");
    }

    private void awaitReady(int member) {
        List<String> words = NodeProcesses.awaitReady(processes[member]);
        metrics[member] = URI.create(words.get(words.size() - 1));
    }

    /** Returns the first of these members whose metrics show the role. */
    private int awaitRole(String role, int... members) throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (System.nanoTime() - start < TIMEOUT.toNanos()) {
            for (int member : members) {
                try (InputStream page =
                        metrics[member].toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
                    if (new String(page.readAllBytes(), StandardCharsets.UTF_8).contains("{role=\"" + role + "\"} 1")) {
                        return member;
                    }
                }
            }
            Thread.sleep(STEP_MILLIS);
        }
        throw UncrossException.failed("no member became a " + role + " within " + TIMEOUT.toSeconds() + " s");
    }

    private Path directory(int member) {
        return nodes.directory().resolve("member-" + member);
    }
}
