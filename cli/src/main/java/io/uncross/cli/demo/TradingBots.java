package io.uncross.cli.demo;

import io.uncross.client.Client;
import io.uncross.client.Fill;
import io.uncross.client.Order;
import java.math.BigDecimal;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** A price feeder, a market maker and a taker, each with a key and a session of its own. */
final class TradingBots {
    static final String SPOT = "ETH/USDT";
    static final String PERPETUAL = "ETH/USDT PERP";

    private static final int LEVELS = 5;
    private static final int TRADES_KEPT = 5;
    private static final BotCommands COMMANDS = new BotCommands("ETH", new BigDecimal("0.25"), new BigDecimal("0.01"));
    private static final BigDecimal REACH = new BigDecimal("2");

    /** Microseconds from sending an order to its acknowledgement. */
    final Histogram latency = new ConcurrentHistogram(3);

    final AtomicLong trades = new AtomicLong();
    final Deque<Fill> latestSpotTrades = new ConcurrentLinkedDeque<>();

    private final SplittableRandom random = new SplittableRandom(1);
    private final Client feeder;
    private final Client maker;
    private final Client taker;
    private BigDecimal price = new BigDecimal("2000.00");

    TradingBots(DemoOperator operator) {
        feeder = operator.logOnTrader("feeder");
        maker = operator.logOnTrader("maker");
        taker = operator.logOnTrader("taker");
        taker.onFill(fill -> {
            trades.incrementAndGet();
            if (fill.market().equals(SPOT)) {
                latestSpotTrades.addLast(fill);
                if (latestSpotTrades.size() > TRADES_KEPT) {
                    latestSpotTrades.removeFirst();
                }
            }
        });
    }

    BigDecimal price() {
        return price;
    }

    /** The price wanders by a few cents, and moves by the drift. The maker follows it, and the taker takes. */
    void step(BigDecimal drift) {
        price = price.add(drift).add(BigDecimal.valueOf(random.nextInt(-15, 16), 2));
        CompletableFuture.allOf(
                        feeder.send(COMMANDS.relay(price)),
                        maker.send(COMMANDS.requote(price, LEVELS, level -> level * 200 + random.nextInt(200))))
                .join();
        take(SPOT);
        take(PERPETUAL);
    }

    private void take(String market) {
        BigDecimal quantity = BigDecimal.valueOf(random.nextInt(1, 150), 2);
        Order order = random.nextBoolean()
                ? Order.buy(market, quantity, price.add(REACH))
                : Order.sell(market, quantity, price.subtract(REACH));
        long sent = System.nanoTime();
        taker.place(market.equals(SPOT) ? order : order.margin(quantity.multiply(price)))
                .join();
        latency.recordValue((System.nanoTime() - sent) / 1000);
    }
}
