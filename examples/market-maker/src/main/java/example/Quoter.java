package example;

import io.uncross.client.BatchResult;
import io.uncross.client.Client;
import io.uncross.client.LiveOrder;
import io.uncross.client.Market;
import io.uncross.client.Order;
import io.uncross.client.OrderBatch;
import io.uncross.client.RefusalException;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;

/** Keeps one bid and one ask in a market. */
final class Quoter {
    private static final BigDecimal HALF_SPREAD = new BigDecimal("0.50");
    private static final BigDecimal SIZE = new BigDecimal("1.5");
    private static final BigDecimal LEVERAGE = new BigDecimal("5");

    private final Client client;
    private final Market market;
    private final BigDecimal size;

    /** Both quotes while they are untouched, the ask first; and otherwise none. */
    private List<LiveOrder> quotes = List.of();

    private BigDecimal fairPrice = BigDecimal.ZERO;
    private BigDecimal skew = BigDecimal.ZERO;
    private boolean due;

    Quoter(Client client, Market market) {
        this.client = client;
        this.market = market;
        size = market.roundQuantity(SIZE);
    }

    void onFairPrice(BigDecimal price) {
        fairPrice = price;
        due = true;
    }

    void onFill(Side side) {
        skew = skew.add(side == Side.SELL ? HALF_SPREAD : HALF_SPREAD.negate());
        onQuoteLost();
    }

    void onQuoteLost() {
        quotes = List.of();
        due = true;
    }

    void retryIfRefused() {
        due |= quotes.isEmpty();
    }

    void quote() {
        if (!due || fairPrice.signum() == 0) {
            return;
        }
        due = false;
        if (quotes.isEmpty() || !tryToMove()) {
            placeBoth();
        }
        if (!quotes.isEmpty()) {
            System.out.println("quoting around "
                    + fairPrice.add(skew).stripTrailingZeros().toPlainString() + " in " + market.ticker());
        }
    }

    /** It fails if a quote has just been filled or cancelled. */
    private boolean tryToMove() {
        // The quote that makes room goes first, so that the two never cross.
        boolean rises = price(Side.SELL).compareTo(quotes.get(0).price()) > 0;
        List<LiveOrder> moved = new ArrayList<>(quotes);
        try {
            for (int i : rises ? List.of(0, 1) : List.of(1, 0)) {
                LiveOrder old = quotes.get(i);
                BigDecimal price = price(old.side());
                moved.set(
                        i,
                        isSpot()
                                ? client.replace(old.ref(), price).join()
                                : client.replace(old.ref(), price, size, margin(price))
                                        .join());
            }
        } catch (CompletionException e) {
            if (e.getCause() instanceof RefusalException) {
                return false;
            }
            throw e;
        }
        quotes = moved;
        return true;
    }

    /** One batch also clears away whatever an earlier run of the program has left. */
    private void placeBoth() {
        OrderBatch batch = new OrderBatch()
                .cancelAll(0, market.ticker())
                .place(order(Side.SELL))
                .place(order(Side.BUY));
        BatchResult result = client.submit(batch).join();
        result.failures().forEach(failure -> System.out.println("refused: " + failure.message()));
        quotes = result.failures().isEmpty() ? result.placed() : List.of();
    }

    private Order order(Side side) {
        BigDecimal price = price(side);
        Order order =
                side == Side.BUY ? Order.buy(market.ticker(), size, price) : Order.sell(market.ticker(), size, price);
        return (isSpot() ? order : order.margin(margin(price))).selfTrade(SelfTrade.CANCEL_OLDEST);
    }

    private BigDecimal price(Side side) {
        return market.roundPrice(side, fairPrice.add(skew).add(side == Side.SELL ? HALF_SPREAD : HALF_SPREAD.negate()));
    }

    private BigDecimal margin(BigDecimal price) {
        return price.multiply(size).divide(LEVERAGE, 0, RoundingMode.UP);
    }

    private boolean isSpot() {
        return market.kind() == MarketKind.SPOT;
    }
}
