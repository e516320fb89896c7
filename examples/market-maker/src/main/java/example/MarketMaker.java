package example;

import io.uncross.client.CancelFilter;
import io.uncross.client.Client;
import io.uncross.client.Market;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Quotes a bid and an ask for a while: in a spot market around a given price, and in a perpetual around its mark price. Each
 * fill moves the quotes away from the side that was hit.
 *
 * <p>It needs no code for a failover. The client finds the new leader, and each call and each report arrives once. If the
 * outage was long enough for the dead man's switch to fire, the bot hears of the cancels and quotes again.
 */
public final class MarketMaker {
    private static final String SPOT = "ETH/USDT";
    private static final String PERPETUAL = "ETH/USDT PERP";

    /** If this program dies or is cut off, the exchange takes its quotes out of the book after so long. */
    private static final Duration SWITCH_DELAY = Duration.ofSeconds(10);

    private static final Duration SWITCH_RENEWAL = Duration.ofSeconds(2);

    private final Client client;
    private final Map<String, Quoter> quoters = new LinkedHashMap<>();

    /** Listeners only queue what they have heard, so one thread has all the state. */
    private final BlockingQueue<Runnable> news = new LinkedBlockingQueue<>();

    private MarketMaker(Client client, BigDecimal spotPrice) {
        this.client = client;
        for (Market market : client.markets().join()) {
            if (market.ticker().equals(SPOT) || market.ticker().equals(PERPETUAL)) {
                quoters.put(market.ticker(), new Quoter(client, market));
            }
        }
        if (quoters.isEmpty()) {
            throw new IllegalStateException("the venue lists neither " + SPOT + " nor " + PERPETUAL);
        }
        tell(SPOT, quoter -> quoter.onFairPrice(spotPrice));
        listen();
    }

    public static void main(String[] args) throws InterruptedException {
        if (args.length != 4) {
            System.err.println("usage: MarketMaker HOST:PORT[,HOST:PORT...] KEY-FILE PRICE SECONDS");
            System.exit(2);
        }
        try (Client client = Client.connect(SessionOptions.to(args[0]).key(Path.of(args[1])))) {
            new MarketMaker(client, new BigDecimal(args[2])).run(Duration.ofSeconds(Long.parseLong(args[3])));
        }
    }

    /** Quotes until the time is over, and then cancels its orders. */
    private void run(Duration time) throws InterruptedException {
        Instant end = Instant.now().plus(time);
        Instant renewal = Instant.MIN;
        while (Instant.now().isBefore(end)) {
            if (Instant.now().isAfter(renewal)) {
                renewal = Instant.now().plus(SWITCH_RENEWAL);
                client.cancelAllAfter(SWITCH_DELAY).join();
                quoters.values().forEach(Quoter::retryIfRefused);
            }
            for (Runnable item = news.poll(100, TimeUnit.MILLISECONDS); item != null; item = news.poll()) {
                item.run();
            }
            quoters.values().forEach(Quoter::quote);
        }
        quoters.keySet()
                .forEach(market ->
                        client.massCancel(CancelFilter.all().market(market)).join());
        client.cancelAllAfter(Duration.ZERO).join();
    }

    private void listen() {
        client.onConnection(state -> System.out.println((state.status() + " " + state.reason()).strip()));
        client.onFill(fill -> {
            System.out.println(fill.side() + " " + fill.quantity().toPlainString() + " at "
                    + fill.price().toPlainString() + " in " + fill.market() + ", as " + fill.role() + ", fill "
                    + fill.id());
            tell(fill.market(), quoter -> quoter.onFill(fill.side()));
        });
        client.onOrder(update -> {
            if (update.reason() != null && update.reason() != CancelReason.REQUESTED) {
                tell(update.market(), Quoter::onQuoteLost);
            }
        });
        client.onPosition(
                position -> System.out.println("position: " + (position.side() == Side.BUY ? "long " : "short ")
                        + position.quantity().toPlainString() + " in " + position.market()));
        client.onBalance(balance -> {
            if (balance.place() == Place.SUBACCOUNT && balance.available().signum() <= 0) {
                System.out.println("no " + balance.denom() + " is left to quote with");
            }
        });
        for (String market : quoters.keySet()) {
            client.followTrades(
                            market,
                            trade -> System.out.println(
                                    "trade: " + trade.quantity().toPlainString() + " at "
                                            + trade.price().toPlainString() + " in " + market))
                    .join();
        }
        if (quoters.containsKey(PERPETUAL)) {
            client.followMarkPrice(PERPETUAL, mark -> tell(PERPETUAL, quoter -> quoter.onFairPrice(mark)))
                    .join();
        }
    }

    private void tell(String market, Consumer<Quoter> what) {
        Quoter quoter = quoters.get(market);
        if (quoter != null) {
            news.add(() -> what.accept(quoter));
        }
    }
}
