package io.uncross.cli.demo;

import io.uncross.client.Fill;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The demo from start to end. Everything in it talks to the node through the client library, as any trader would. */
public final class Demo {
    private static final long STEP_MILLIS = 10;
    private static final int DEPTH = 5;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Stage stage;
    private final Narrator narrator;
    private final Duration duration;
    private BigDecimal funding = BigDecimal.ZERO;

    public Demo(Stage stage, Narrator narrator, Duration duration) {
        this.stage = stage;
        this.narrator = narrator;
        this.duration = duration;
    }

    public void run() throws IOException, InterruptedException {
        narrator.heading("1. Start a node");
        Process node = startNode();
        String address = Stage.addressOf(node);
        narrator.line("It listens on %s over UDP, and forces every command to disk before it answers.", address);
        String before;
        try (Operator operator = connectOperator(address)) {
            operator.openVenue();
            narrator.line(
                    "The operator lists %s, and the perpetual %s with funding every 2 s.", Bots.SPOT, Bots.PERPETUAL);
            trade(operator);
            // Funding would go on changing the state by the clock.
            operator.pause(Bots.PERPETUAL);
            before = operator.stateHash();
        }

        narrator.heading("5. Kill the node, and restart it from its journal");
        node.destroyForcibly().waitFor();
        try (Operator operator = connectOperator(Stage.addressOf(startNode()))) {
            String after = operator.stateHash();
            narrator.line("state before kill -9   %s", before);
            narrator.line("state after restart    %s", after);
            if (!after.equals(before)) {
                throw UncrossException.failed("the state after the restart differs");
            }
            narrator.line("The state is the same: every balance, order and position.");
        }
    }

    private void trade(Operator operator) throws InterruptedException {
        narrator.heading("2. Five bots trade for " + duration.toSeconds() + " s");
        Bots bots = new Bots(operator);
        Crash crash = new Crash(operator, narrator);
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

    private void tellOfFunding(Operator operator) {
        BigDecimal cumulative = operator.cumulativeFunding(Bots.PERPETUAL);
        if (cumulative.compareTo(funding) != 0) {
            BigDecimal step = cumulative.subtract(funding);
            narrator.line(
                    "funding      %s %.6f usdt a contract",
                    step.signum() > 0 ? "longs pay shorts" : "shorts pay longs", step.abs());
            funding = cumulative;
        }
    }

    private void report(Operator operator, Bots bots) {
        narrator.heading("3. The book of " + Bots.SPOT + " on the public feed, and its last trades");
        narrator.book(operator.publicBook(Bots.SPOT, DEPTH));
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

    private Operator connectOperator(String address) {
        return new Operator(address, stage.directory().resolve("operator.key"));
    }
}
