package example;

import io.uncross.client.Client;
import io.uncross.client.Order;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Quotes a bid and an ask around a price for a while. Each fill moves that price away from the side that was hit, so a
 * run of buyers pays more and more.
 */
public final class MarketMaker {
    private static final String MARKET = "ETH/USDT";
    private static final BigDecimal HALF_SPREAD = new BigDecimal("0.50");
    private static final BigDecimal SIZE = new BigDecimal("1.5");

    private MarketMaker() {}

    public static void main(String[] args) throws InterruptedException {
        if (args.length != 4) {
            System.err.println("usage: MarketMaker HOST:PORT KEY-FILE PRICE SECONDS");
            System.exit(2);
        }
        // If this program dies, the node takes its quotes out of the book.
        SessionOptions options =
                SessionOptions.to(args[0]).key(Path.of(args[1])).cancelOnDisconnect(true);
        AtomicReference<BigDecimal> middle = new AtomicReference<>(new BigDecimal(args[2]));
        Semaphore filled = new Semaphore(0);
        try (Client client = Client.connect(options)) {
            client.onFill(fill -> {
                System.out.println(fill.side() + " " + fill.quantity().toPlainString() + " at "
                        + fill.price().toPlainString());
                middle.accumulateAndGet(fill.side() == Side.SELL ? HALF_SPREAD : HALF_SPREAD.negate(), BigDecimal::add);
                filled.release();
            });
            long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.parseLong(args[3]));
            do {
                quote(client, middle.get());
            } while (filled.tryAcquire(end - System.nanoTime(), TimeUnit.NANOSECONDS));
        }
    }

    private static void quote(Client client, BigDecimal middle) {
        client.cancelAll().join();
        client.place(Order.buy(MARKET, SIZE, middle.subtract(HALF_SPREAD))).join();
        client.place(Order.sell(MARKET, SIZE, middle.add(HALF_SPREAD))).join();
        System.out.println("quoting around " + middle.toPlainString());
    }
}
