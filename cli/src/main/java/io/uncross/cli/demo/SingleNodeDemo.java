package io.uncross.cli.demo;

import io.uncross.client.Fill;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The demo from start to end. Everything in it talks to the node through the client library, as any trader would. */
public final class SingleNodeDemo {
    private static final long STEP_MILLIS = 10;
    private static final int DEPTH = 5;
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final NodeProcesses nodes;
    private final DemoPrinter printer;
    private final Duration duration;
    private BigDecimal funding = BigDecimal.ZERO;

    public SingleNodeDemo(NodeProcesses nodes, DemoPrinter printer, Duration duration) {
        this.nodes = nodes;
        this.printer = printer;
        this.duration = duration;
    }

    public void run() throws IOException, InterruptedException {
        printer.heading("1. Start a node");
        Process node = startNode();
        String address = NodeProcesses.addressOf(node);
        printer.line("It listens on %s over UDP, and forces every command to disk before it answers.", address);
        String before;
        try (DemoOperator operator = connectOperator(address)) {
            operator.setUpExchange();
            printer.line(
                    "The operator lists %s, and the perpetual %s with funding every 2 s.",
                    TradingBots.SPOT, TradingBots.PERPETUAL);
            trade(operator);
            // Funding would go on changing the state by the clock.
            operator.pause(TradingBots.PERPETUAL);
            before = operator.stateHash();
        }

        printer.heading("5. Kill the node, and restart it from its journal");
        node.destroyForcibly().waitFor();
        try (DemoOperator operator = connectOperator(NodeProcesses.addressOf(startNode()))) {
            String after = operator.stateHash();
            printer.line("state before kill -9   %s", before);
            printer.line("state after restart    %s", after);
            if (!after.equals(before)) {
                throw UncrossException.failed("the state after the restart differs");
            }
            printer.line("The state is the same: every balance, order and position.");
        }
    }

    private void trade(DemoOperator operator) throws InterruptedException {
        printer.heading("2. Six bots trade for " + duration.toSeconds() + " s");
        TradingBots bots = new TradingBots(operator);
        LiquidationScenario liquidation = new LiquidationScenario(operator, printer);
        CrossMarginScenario cross = new CrossMarginScenario(operator, printer);
        bots.step(BigDecimal.ZERO);
        liquidation.openPosition(bots.price());
        bots.step(BigDecimal.ZERO);
        cross.openPosition(bots.price());
        long start = System.nanoTime();
        Duration elapsed = Duration.ZERO;
        while (elapsed.compareTo(duration) < 0 || !liquidation.isOver() || !cross.isOver() || funding.signum() == 0) {
            if (elapsed.compareTo(duration.plus(TIMEOUT)) > 0) {
                throw UncrossException.failed("the bots saw no funding, or no liquidation");
            }
            if (elapsed.compareTo(duration.dividedBy(2)) > 0) {
                liquidation.begin(bots.price());
            }
            bots.step(liquidation.drift());
            cross.watch();
            liquidation.tryToLiquidate(bots.price());
            printFunding(operator);
            printer.status(elapsed.toSeconds() + " s   mark " + bots.price() + "   " + bots.trades + " trades");
            Thread.sleep(STEP_MILLIS);
            elapsed = Duration.ofNanos(System.nanoTime() - start);
        }
        report(operator, bots);
    }

    private void printFunding(DemoOperator operator) {
        BigDecimal cumulative = operator.cumulativeFunding(TradingBots.PERPETUAL);
        if (cumulative.compareTo(funding) != 0) {
            BigDecimal step = cumulative.subtract(funding);
            printer.line(
                    "funding      %s %.6f usdt a contract",
                    step.signum() > 0 ? "longs pay shorts" : "shorts pay longs", step.abs());
            funding = cumulative;
        }
    }

    private void report(DemoOperator operator, TradingBots bots) {
        printer.heading("3. The book of " + TradingBots.SPOT + " on the public feed, and its last trades");
        printer.book(operator.publicBook(TradingBots.SPOT, DEPTH));
        for (Fill fill : bots.latestSpotTrades) {
            printer.line(
                    "trade  %-4s %5.2f at %.2f",
                    fill.side().name().toLowerCase(Locale.ROOT), fill.quantity(), fill.price());
        }
        printer.line("%d trades in the two markets.", bots.trades.get());

        Histogram latency = bots.latency;
        printer.heading("4. Latency from an order to its acknowledgement");
        printer.line(
                "p50 %d µs   p90 %d µs   p99 %d µs   of %d orders",
                latency.getValueAtPercentile(50),
                latency.getValueAtPercentile(90),
                latency.getValueAtPercentile(99),
                latency.getTotalCount());
        printer.line("That is on cold JVMs that nap when idle. 'uncross perf latency' measures it properly.");
    }

    private Process startNode() {
        return nodes.serve("--data", nodes.directory().toString(), "--listen", "127.0.0.1:0");
    }

    private DemoOperator connectOperator(String address) {
        return new DemoOperator(address, nodes.directory().resolve("operator.key"));
    }
}
