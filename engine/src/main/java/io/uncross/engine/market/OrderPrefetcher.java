package io.uncross.engine.market;

import io.uncross.engine.book.BookReads;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the coming orders, cancels and replacements will need, so that they find it in the processor's cache. It changes nothing.
 *
 * <p>A command alone waits for memory a dozen times, one pointer after the other. Here each step follows one pointer for
 * many commands, so the processor waits for all of them at once.
 */
public final class OrderPrefetcher {
    /** With fewer live orders the state stays in the cache by itself. */
    private static final int LEAST_ORDERS = 8192;

    private static final int WINDOW = 64;

    private final MarketRegistry markets;
    private final OrderIndex index;
    private final ExpectedOrder[] expected = new ExpectedOrder[WINDOW];

    private int count;

    /** The sum of what was read. Without it the compiler would drop the reads. */
    @SuppressWarnings("UnusedVariable")
    private long sum;

    public OrderPrefetcher(MarketRegistry markets, OrderManager orders) {
        this.markets = markets;
        index = orders.index;
        Arrays.setAll(expected, slot -> new ExpectedOrder());
    }

    public boolean isWorthwhile() {
        return index.count() >= LEAST_ORDERS;
    }

    /** Adds a command, for the caller to read into. */
    public ExpectedOrder expect() {
        if (count == WINDOW) {
            prefetch();
        }
        return expected[count++];
    }

    public void prefetch() {
        findChains();
        sum += readChains();
        findOrders();
        sum += readOrders() + readNeighbours();
        findLevels();
        sum += readAccounts() + readLevels() + readLastOrders();
        for (int i = 0; i < count; i++) {
            expected[i].forget();
        }
        count = 0;
    }

    private void findChains() {
        for (int i = 0; i < count; i++) {
            ExpectedOrder each = expected[i];
            each.market = markets.find(each.marketId);
            if (each.hasCid()) {
                each.order = index.chainOfCid(each.subaccountKey(), each);
            } else if (!each.isNew) {
                each.order = index.chainOfId(each.orderId);
            }
        }
    }

    private long readChains() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            WorkingOrder head = expected[i].order;
            ListedMarket market = expected[i].market;
            read += head == null ? 0 : BookReads.order(head) + head.hold + head.nonce;
            read += market == null ? 0 : market.priceTick() + market.id + market.quote.decimals;
        }
        return read;
    }

    private void findOrders() {
        for (int i = 0; i < count; i++) {
            ExpectedOrder each = expected[i];
            ListedMarket market = each.market;
            if (!each.isNew) {
                each.order = each.hasCid() ? index.withCid(each.subaccountKey(), each) : index.withId(each.orderId);
            } else if (market != null) {
                each.account = market.findAccount(each.owner, each.subaccountNumber);
                each.order = market.book.isReachedBy(each.isBuy, each.price.scaled(market.priceDecimals()))
                        ? (WorkingOrder) market.book.resting(!each.isBuy).first()
                        : null;
            }
        }
    }

    private long readOrders() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            WorkingOrder order = expected[i].order;
            read += order == null ? 0 : BookReads.order(order) + order.hold + (order.nextById == null ? 0 : 1);
        }
        return read;
    }

    private long readNeighbours() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            WorkingOrder order = expected[i].order;
            if (order != null) {
                read += BookReads.neighbours(order)
                        + order.account().ownerId
                        + order.heldBalance().available();
            }
        }
        return read;
    }

    private void findLevels() {
        for (int i = 0; i < count; i++) {
            ExpectedOrder each = expected[i];
            ListedMarket market = each.market;
            WorkingOrder order = each.order;
            if (order != null && !each.isNew) {
                each.isBuy = order.isBuy();
                each.account = order.account();
            }
            if (market != null) {
                each.level = BookReads.levelAt(market.book, each.isBuy, each.price.scaled(market.priceDecimals()));
            }
        }
    }

    private long readAccounts() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            MarketAccount account = expected[i].account;
            if (account != null) {
                read += (account.subaccount.hasNonceLeft() ? 1 : 0);
                read += expected[i].isNew
                        ? links(account.lastOrder())
                                + account.liveOrdersOfOwner()
                                + account.quote.available()
                                + account.base.available()
                        : 0;
            }
        }
        return read;
    }

    private long readLevels() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            ListedMarket market = expected[i].market;
            read += BookReads.level(expected[i].level)
                    + (market == null ? 0 : BookReads.lists(market.book, expected[i].isBuy));
        }
        return read;
    }

    private long readLastOrders() {
        long read = 0;
        for (int i = 0; i < count; i++) {
            read += BookReads.lastOrder(expected[i].level);
        }
        return read;
    }

    private static long links(@Nullable WorkingOrder order) {
        return order == null || order.nextOfAccount == null ? 0 : 1;
    }
}
