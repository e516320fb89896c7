package io.uncross.cli.demo;

import static java.util.Objects.requireNonNull;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.Fill;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;

/** The demo from start to end. Everything in it talks to the node through the client library, as any trader would. */
public final class Demo {
    private static final long STEP_MILLIS = 10;
    private static final int DEPTH = 5;
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Pattern BLOCK = Pattern.compile("\"block\":\\{[^}]*}");
    private static final Pattern FUNDING = Pattern.compile("\"cumulative_funding\":\"([^\"]+)\"");

    private final Stage stage;
    private final Narrator narrator;
    private final Duration duration;
    private final List<Client> traders = new ArrayList<>();
    private BigDecimal funding = BigDecimal.ZERO;

    public Demo(Stage stage, Narrator narrator, Duration duration) {
        this.stage = stage;
        this.narrator = narrator;
        this.duration = duration;
    }

    public void run() throws InterruptedException {
        narrator.heading("1. Start a node");
        Process node = startNode();
        String address = Stage.addressOf(node);
        narrator.line("It listens on %s over UDP, and forces every command to disk before it answers.", address);
        String before;
        try (Client operator = connectOperator(address)) {
            venue().lines().forEach(command -> send(operator, command));
            narrator.line(
                    "The operator lists %s, and the perpetual %s with funding every 2 s.", Bots.SPOT, Bots.PERPETUAL);
            try {
                trade(operator, account -> {
                    traders.add(logOn(operator, address, account));
                    return traders.get(traders.size() - 1);
                });
            } finally {
                traders.forEach(Client::close);
            }
            // Funding would go on changing the state by the clock.
            send(
                    operator,
                    "{\"op\":\"update_derivative_market\",\"market\":\"" + Bots.PERPETUAL
                            + "\",\"status\":\"paused\"}");
            while (!send(operator, "{\"op\":\"list_names\"}").json().contains("\"paused\"")) {
                Thread.sleep(STEP_MILLIS);
            }
            before = stateHash(operator);
        }

        narrator.heading("5. Kill the node, and restart it from its journal");
        node.destroyForcibly().waitFor();
        try (Client operator = connectOperator(Stage.addressOf(startNode()))) {
            String after = stateHash(operator);
            narrator.line("state before kill -9   %s", before);
            narrator.line("state after restart    %s", after);
            if (!after.equals(before)) {
                throw UncrossException.failed("the state after the restart differs");
            }
            narrator.line("The state is the same: every balance, order and position.");
        }
    }

    private void trade(Client operator, Function<String, Client> logOn) throws InterruptedException {
        narrator.heading("2. Five bots trade for " + duration.toSeconds() + " s");
        Bots bots = new Bots(logOn);
        Crash crash = new Crash(logOn, narrator);
        bots.step(BigDecimal.ZERO);
        crash.gamble(bots.price());
        long start = System.nanoTime();
        Duration elapsed = Duration.ZERO;
        while (elapsed.compareTo(duration) < 0 || !crash.isOver() || funding.signum() == 0) {
            if (elapsed.compareTo(duration.plus(PATIENCE)) > 0) {
                throw UncrossException.failed("the bots saw no funding, or no liquidation");
            }
            if (elapsed.compareTo(duration.dividedBy(2)) > 0) {
                crash.begin(bots.price());
            }
            bots.step(crash.drift());
            crash.tryToLiquidate(bots.price());
            tellOfFunding(operator);
            narrator.status(elapsed.toSeconds() + " s   mark " + bots.price() + "   " + bots.trades + " trades");
            Thread.sleep(STEP_MILLIS);
            elapsed = Duration.ofNanos(System.nanoTime() - start);
        }
        report(operator, bots);
    }

    private void tellOfFunding(Client operator) {
        Matcher shown = FUNDING.matcher(send(operator, "{\"op\":\"show_book\",\"market\":\"" + Bots.PERPETUAL + "\"}")
                .json());
        BigDecimal cumulative = shown.find() ? new BigDecimal(shown.group(1)) : funding;
        if (cumulative.compareTo(funding) != 0) {
            BigDecimal step = cumulative.subtract(funding);
            narrator.line(
                    "funding      %s %.6f usdt a contract",
                    step.signum() > 0 ? "longs pay shorts" : "shorts pay longs", step.abs());
            funding = cumulative;
        }
    }

    private void report(Client operator, Bots bots) {
        narrator.heading("3. The book of " + Bots.SPOT + " on the public feed, and its last trades");
        narrator.book(operator.follow(Bots.SPOT, DEPTH, book -> {}).join());
        for (Fill fill : bots.latestSpotTrades) {
            narrator.line(
                    "trade  %-4s %5.2f at %.2f",
                    fill.side().name().toLowerCase(Locale.ROOT), fill.quantity(), fill.price());
        }
        narrator.line("%d trades in the two markets.", bots.trades.get());

        Histogram latency = bots.latency;
        narrator.heading("4. Latency from an order to its acknowledgement");
        narrator.line(
                "p50 %d µs   p90 %d µs   p99 %d µs   of %d orders",
                latency.getValueAtPercentile(50),
                latency.getValueAtPercentile(90),
                latency.getValueAtPercentile(99),
                latency.getTotalCount());
        narrator.line("That is on cold JVMs that nap when idle. 'uncross perf latency' measures it properly.");
    }

    private Process startNode() {
        return stage.serve("--data", stage.directory().toString(), "--listen", "127.0.0.1:0");
    }

    private Client connectOperator(String address) {
        return Client.connect(options(address).key(stage.directory().resolve("operator.key")));
    }

    static Client logOn(Client operator, String address, String account) {
        SigningKey key = SigningKey.generate();
        send(
                operator,
                "{\"op\":\"register_key\",\"account\":\"" + account + "\",\"public_key\":\"" + key.publicKey() + "\"}");
        return operator.connectAnother(options(address).key(key));
    }

    static SessionOptions options(String address) {
        return SessionOptions.to(address).connectTimeout(PATIENCE).reconnectTimeout(Duration.ofSeconds(15));
    }

    static Answer send(Client client, String command) {
        Answer answer = client.send(command).join();
        if (!answer.ok()) {
            throw UncrossException.failed("the node refused " + command + ": " + answer.field("message"));
        }
        return answer;
    }

    /** Of all the state but the latest block, which moves on with the clock. */
    private static String stateHash(Client operator) {
        String state =
                BLOCK.matcher(send(operator, "{\"op\":\"state\"}").json()).replaceFirst("");
        try {
            return HexFormat.of()
                    .formatHex(
                            MessageDigest.getInstance("SHA-256").digest(state.getBytes(StandardCharsets.UTF_8)), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    static String venue() {
        try (InputStream commands = requireNonNull(Demo.class.getResourceAsStream("venue.jsonl"))) {
            return new String(commands.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
