package io.uncross.engine.market;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.NewOrders;
import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The life of an order in any market: it is drafted, is opened, may come to rest, and leaves with nothing held. */
public final class OrderManager {
    private final Accounts accounts;
    private final Ledger ledger;
    private final OrderEvents events;

    final OrderIndex index;
    private final ExpiryQueue expiries = new ExpiryQueue.ByBlock();
    private final ExpiryQueue timedExpiries = new ExpiryQueue.ByTime();
    private long lastId;
    private long ordersWithOptions;

    public OrderManager(Accounts accounts, Ledger ledger, OrderEvents events, long hashSeed) {
        this.accounts = accounts;
        this.ledger = ledger;
        this.events = events;
        index = new OrderIndex(hashSeed);
    }

    public @Nullable WorkingOrder withId(long id) {
        return index.withId(id);
    }

    public @Nullable WorkingOrder withCid(long subaccountKey, ClientOrderIdHolder cid) {
        return cid.hasCid() ? index.withCid(subaccountKey, cid) : null;
    }

    /** The id of the order that was opened last. */
    public long lastId() {
        return lastId;
    }

    /** Whether a live order has a time in force, an expiry by time or a self-trade mode. */
    public boolean hasOrdersWithOptions() {
        return ordersWithOptions > 0;
    }

    /**
     * Takes an order from the pool and fills in the request, whose price and quantity are given in the market's scale.
     * Nothing knows of it until it is opened.
     */
    public WorkingOrder draft(
            OrderRequest request, MarketAccount account, OrderStage stage, long price, long quantity) {
        WorkingOrder order = account.market().acquireOrder();
        order.draft(request, account, stage, price, quantity);
        return order;
    }

    /**
     * The market account that a request is for. A new one is kept only if its order is opened, so refused orders take no
     * memory for each market. A subaccount that is not in use has no money and no position, so the operator's, which never
     * has either, stands in for it and fails the same checks.
     */
    public MarketAccount accountFor(OrderRequest request, ListedMarket market) {
        WorkingOrder replaced = request.replaced();
        MarketAccount account =
                replaced != null ? replaced.account() : market.findAccount(request.owner(), request.subaccountNumber());
        if (account != null) {
            return account;
        }
        Subaccount subaccount = accounts.findSubaccount(request.owner(), request.subaccountNumber());
        return subaccount != null
                ? market.newAccount(subaccount)
                : market.accountOf(accounts.get(Templates.OPERATOR).defaultSubaccount);
    }

    /** Returns a draft, or an order that has been removed, to its pool. */
    public void discard(WorkingOrder order) {
        order.releaseExtras();
        order.market().releaseOrder(order);
    }

    /** Makes a draft live: it gets its id and its nonce, and takes its cid and its hold. It is not yet in the book. */
    public void open(WorkingOrder order) {
        order.assignId(++lastId);
        order.nonce = (int) order.account().subaccount.useNonce();
        ledger.hold(order.heldBalance(), order.hold);
        link(order);
        announce(order, 0);
    }

    /** Does to a limit order what cancelling it and placing another like it would do, in fewer steps. */
    public void reissue(WorkingOrder order, OrderStage stage, long price, long quantity, long hold) {
        ListedMarket market = order.market();
        long replacedId = order.id();
        market.book.remove(order);
        market.markDirty();
        index.renumber(order, ++lastId);
        order.account().moveToEnd(order);
        if (order.expirationBlock() != 0) {
            expiries.remove(order);
            expiries.add(order);
        }
        if (order.expiresAt() != 0) {
            timedExpiries.remove(order);
            timedExpiries.add(order);
        }
        order.nonce = (int) order.account().subaccount.useNonce();
        order.account().beforeResize(order);
        order.amend(stage, price, quantity);
        order.account().afterResize(order);
        setHold(order, hold);
        announce(order, replacedId);
        market.book.add(order);
    }

    /**
     * Has what is left of the block's new orders rest, where they hold the maker's fee and no longer the taker's. Those that
     * live for one auction are cancelled instead.
     */
    public void restNewOrders(ListedMarket market) {
        rest(market, market.book.newOrders(true));
        rest(market, market.book.newOrders(false));
        market.book.closeAuction();
    }

    public void setHold(WorkingOrder order, long hold) {
        BookSide.beforeChange(order);
        ledger.release(order.heldBalance(), order.hold - hold);
        order.hold = hold;
    }

    /** Changes an order's hold for a new fee rate. If its owner cannot cover a rise, the order is cancelled. */
    public void adjustHold(WorkingOrder order, long oldRate, long newRate) {
        ListedMarket market = order.market();
        long change =
                market.holdFor(order, order.unfilled(), newRate) - market.holdFor(order, order.unfilled(), oldRate);
        if (change > 0
                && (change > order.heldBalance().available()
                        || !order.heldBalance().checkCanSpare(change))) {
            cancel(order, CancelReason.FEE_CHANGE);
        } else {
            setHold(order, Math.max(0, order.hold + change));
        }
    }

    /** Takes a part off an order, and releases that share of its hold. Its hash stays that of the order as it was sent. */
    public void reduce(WorkingOrder order, long quantity) {
        ListedMarket market = order.market();
        order.account().beforeResize(order);
        BookSide.reduce(order, quantity);
        order.account().afterResize(order);
        market.markDirty();
        long feeRate = order.isMaker() ? market.makerRate() : market.takerRate();
        setHold(order, Math.min(order.hold, market.holdFor(order, order.unfilled(), feeRate)));
        events.reduced(order, quantity);
    }

    public void cancel(WorkingOrder order, CancelReason reason) {
        events.cancelled(order, reason);
        retire(order);
    }

    /** Cancels the orders of a market account that a trader may cancel: all but market orders. */
    public void cancelAll(MarketAccount account, CancelReason reason) {
        WorkingOrder order = account.firstOrder();
        while (order != null) {
            WorkingOrder next = order.nextOfAccount;
            if (order.stage() != OrderStage.MARKET) {
                cancel(order, reason);
            }
            order = next;
        }
    }

    public void cancelAll(BookSide side, CancelReason reason) {
        for (BookOrder order = side.first(); order != null; order = side.first()) {
            cancel(WorkingOrder.of(order), reason);
        }
    }

    /** Cancels every order of a market, wherever it waits. */
    public void cancelAll(ListedMarket market) {
        cancelAll(market.book.marketBuys, CancelReason.MARKET_CLOSED);
        cancelAll(market.book.marketSells, CancelReason.MARKET_CLOSED);
        market.sidesBetweenBlocks().forEach(side -> cancelAll(side, CancelReason.MARKET_CLOSED));
        cancelAll(market.book.newOrders(true));
        cancelAll(market.book.newOrders(false));
        market.book.closeAuction();
    }

    /** Cancels the orders that expire at this height, and then those that have expired by this time. */
    public void cancelExpired(long height, long now) {
        cancelDue(expiries, height);
        cancelDue(timedExpiries, now);
    }

    /** The orders of a call hold the taker's fee, so they go when that rate changes. */
    public void cancelCallOrdersIfRateChanges(ListedMarket market, MarketParams next) {
        if (next.takerRate() != market.takerRate()) {
            market.book.listNewOrders().forEach(order -> cancel(WorkingOrder.of(order), CancelReason.FEE_CHANGE));
        }
    }

    /** Removes an order with no event, as when it is filled, and returns it to its pool. */
    public void retire(WorkingOrder order) {
        remove(order);
        discard(order);
    }

    /** Removes an order and releases its hold. Its fields stay good until it is discarded. */
    public void remove(WorkingOrder order) {
        ListedMarket market = order.market();
        setHold(order, 0);
        market.book.remove(order);
        market.markDirty();
        index.remove(order);
        order.account().remove(order);
        if (order.hasOptions()) {
            unlinkOptions(order);
        }
        if (order.expirationBlock() != 0) {
            expiries.remove(order);
        }
    }

    /** An estimate of the heap that the index takes. The orders are counted by their pools. */
    public long heapBytes() {
        return index.heapBytes();
    }

    public void write(StateWriter out, MarketRegistry markets) {
        out.putLong(lastId);
        for (ListedMarket market : markets.all()) {
            for (BookSide side : market.sidesBetweenBlocks()) {
                for (BookOrder order = side.first(); order != null; order = BookSide.after(order)) {
                    WorkingOrder.of(order).write(out.putBoolean(true));
                }
            }
            out.putBoolean(false);
        }
    }

    public void read(StateReader in, MarketRegistry markets) {
        lastId = in.getLong();
        for (ListedMarket market : markets.all()) {
            List<WorkingOrder> orders = new ArrayList<>();
            while (in.getBoolean()) {
                WorkingOrder order = market.acquireOrder();
                order.read(in, market, accounts);
                if (order.stage() == OrderStage.NEW) {
                    market.book.beginCall();
                }
                market.enqueue(order);
                orders.add(order);
            }
            orders.sort(Comparator.comparingLong(WorkingOrder::id));
            orders.forEach(this::link);
            // A restored book is what the public last saw, so nobody is told of it.
            market.book.publishChanges(market, (restored, buys, price, quantity) -> {});
        }
    }

    private void rest(ListedMarket market, NewOrders newOrders) {
        for (int i = 0; i < newOrders.count(); i++) {
            if (newOrders.take(i) instanceof WorkingOrder order) {
                if (order.isImmediate()) {
                    cancel(order, CancelReason.UNFILLED);
                } else {
                    order.rest();
                    setHold(order, Math.min(order.hold, market.holdFor(order, order.unfilled(), market.makerRate())));
                    events.rested(order);
                }
            }
        }
    }

    private void cancelAll(NewOrders newOrders) {
        for (int i = 0; i < newOrders.count(); i++) {
            if (newOrders.get(i) instanceof WorkingOrder order) {
                cancel(order, CancelReason.MARKET_CLOSED);
            }
        }
    }

    private void announce(WorkingOrder order, long replacedId) {
        events.accepted(order, replacedId);
        if (order.isMaker()) {
            events.rested(order);
        }
    }

    private void link(WorkingOrder order) {
        order.market().markDirty();
        index.add(order);
        order.account().add(order);
        if (order.hasOptions()) {
            linkOptions(order);
        }
        if (order.expirationBlock() != 0) {
            expiries.add(order);
        }
    }

    private void cancelDue(ExpiryQueue queue, long now) {
        for (WorkingOrder order = queue.due(now); order != null; order = queue.due(now)) {
            cancel(order, CancelReason.EXPIRED);
        }
    }

    private void linkOptions(WorkingOrder order) {
        countOptions(order, 1);
        if (order.expiresAt() != 0) {
            timedExpiries.add(order);
        }
    }

    private void unlinkOptions(WorkingOrder order) {
        countOptions(order, -1);
        if (order.expiresAt() != 0) {
            timedExpiries.remove(order);
        }
    }

    private void countOptions(WorkingOrder order, int change) {
        ordersWithOptions += change;
        order.market().guardedOrders += order.isGuarded() ? change : 0;
        order.market().fillOrKillOrders += order.isFillOrKill() ? change : 0;
    }
}
