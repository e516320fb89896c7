package io.uncross.engine.book;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The life of an order in any market: it is opened, may come to rest, and leaves with nothing held. */
public final class LiveOrders {
    private final Ledger ledger;
    private final OrderEvents events;
    private final OrderIndex index;
    private final ExpiryQueue expiries = new ExpiryQueue();
    private long lastId;

    public LiveOrders(Ledger ledger, OrderEvents events, long hashSeed) {
        this.ledger = ledger;
        this.events = events;
        index = new OrderIndex(hashSeed);
    }

    public @Nullable Order withId(long id) {
        return index.withId(id);
    }

    public @Nullable Order withCid(long subaccountKey, CidCarrier cid) {
        return cid.hasCid() ? index.withCid(subaccountKey, cid) : null;
    }

    /** The id of the order that was opened last. */
    public long lastId() {
        return lastId;
    }

    /** Makes a drafted order live: it gets its id and its nonce, takes its cid and its hold. It is not yet filed. */
    public void open(Order order) {
        order.id = ++lastId;
        order.nonce = (int) order.seat.subaccount.useNonce();
        ledger.hold(order.heldBalance(), order.hold);
        link(order);
        announce(order, 0);
    }

    /** Does to a limit order what cancelling it and opening and filing another like it would do, in fewer steps. */
    public void reissue(Order order, OrderStage stage, long price, long quantity, long hold) {
        Market market = order.market();
        long replacedId = order.id;
        market.book.remove(order);
        market.touch();
        index.renumber(order, ++lastId);
        order.seat.moveToEnd(order);
        if (order.expirationBlock != 0) {
            expiries.remove(order);
            expiries.add(order);
        }
        order.nonce = (int) order.seat.subaccount.useNonce();
        order.stage = stage;
        order.price = price;
        order.quantity = quantity;
        order.unfilled = quantity;
        order.triggerMantissa = 0;
        order.triggerExponent = 0;
        setHold(order, hold);
        announce(order, replacedId);
        market.book.add(order);
    }

    /** Has what is left of the block's new orders rest, where they hold the maker's fee and no longer the taker's. */
    public void restArrivals(Market market) {
        rest(market, market.book.arrivals(true));
        rest(market, market.book.arrivals(false));
        market.book.closeAuction();
    }

    public void setHold(Order order, long hold) {
        ledger.release(order.heldBalance(), order.hold - hold);
        order.hold = hold;
    }

    /** Changes an order's hold for a new fee rate. If its owner cannot cover a rise, the order is cancelled. */
    public void rehold(Order order, long oldRate, long newRate) {
        Market market = order.market();
        long change = market.holdFor(order, order.unfilled, newRate) - market.holdFor(order, order.unfilled, oldRate);
        if (change > 0 && change > order.heldBalance().available()) {
            cancel(order, CancelReason.FEE_CHANGE);
        } else {
            setHold(order, Math.max(0, order.hold + change));
        }
    }

    public void cancel(Order order, CancelReason reason) {
        events.cancelled(order, reason);
        retire(order);
    }

    /** Cancels the orders of a seat that a trader may cancel: all but market orders. */
    public void cancelAll(Seat seat, CancelReason reason) {
        Order order = seat.firstOrder();
        while (order != null) {
            Order next = order.nextOwn;
            if (order.stage != OrderStage.MARKET) {
                cancel(order, reason);
            }
            order = next;
        }
    }

    public void cancelAll(Ladder ladder, CancelReason reason) {
        for (Order order = ladder.first(); order != null; order = ladder.first()) {
            cancel(order, reason);
        }
    }

    /** Cancels every order of a market, wherever it waits. */
    public void cancelAll(Market market) {
        cancelAll(market.book.marketBuys, CancelReason.MARKET_CLOSED);
        cancelAll(market.book.marketSells, CancelReason.MARKET_CLOSED);
        market.lastingLadders().forEach(ladder -> cancelAll(ladder, CancelReason.MARKET_CLOSED));
        cancelAll(market.book.arrivals(true));
        cancelAll(market.book.arrivals(false));
        market.book.closeAuction();
    }

    public void cancelExpired(long height) {
        for (Order order = expiries.due(height); order != null; order = expiries.due(height)) {
            cancel(order, CancelReason.EXPIRED);
        }
    }

    /** Removes an order with no event, as when it is filled, and returns it to its pool. */
    public void retire(Order order) {
        remove(order);
        order.market().recycle(order);
    }

    /** Removes an order and releases its hold. Its fields stay good until it is recycled. */
    public void remove(Order order) {
        Market market = order.market();
        setHold(order, 0);
        market.book.remove(order);
        market.touch();
        index.remove(order);
        order.seat.remove(order);
        order.seat.account().liveOrders--;
        if (order.expirationBlock != 0) {
            expiries.remove(order);
        }
    }

    private void rest(Market market, Arrivals arrivals) {
        for (int i = 0; i < arrivals.count(); i++) {
            Order order = arrivals.get(i);
            if (order != null) {
                order.stage = OrderStage.RESTING;
                setHold(order, Math.min(order.hold, market.holdFor(order, order.unfilled, market.makerRate)));
                events.rested(order);
            }
        }
    }

    private void cancelAll(Arrivals arrivals) {
        for (int i = 0; i < arrivals.count(); i++) {
            Order order = arrivals.get(i);
            if (order != null) {
                cancel(order, CancelReason.MARKET_CLOSED);
            }
        }
    }

    private void announce(Order order, long replacedId) {
        events.accepted(order, replacedId);
        if (order.isMaker()) {
            events.rested(order);
        }
    }

    private void link(Order order) {
        order.market().touch();
        index.add(order);
        order.seat.add(order);
        order.seat.account().liveOrders++;
        if (order.expirationBlock != 0) {
            expiries.add(order);
        }
    }

    public void write(StateWriter out, Markets markets) {
        out.putLong(lastId);
        for (Market market : markets.all()) {
            for (Ladder ladder : market.lastingLadders()) {
                for (Order order = ladder.first(); order != null; order = Ladder.after(order)) {
                    order.write(out.putBoolean(true));
                }
            }
            out.putBoolean(false);
        }
    }

    public void read(StateReader in, Markets markets, Accounts accounts) {
        lastId = in.getLong();
        for (Market market : markets.all()) {
            List<Order> orders = new ArrayList<>();
            while (in.getBoolean()) {
                Order order = market.takeOrder();
                order.read(in, market, accounts);
                market.file(order);
                orders.add(order);
            }
            orders.sort(Comparator.comparingLong(order -> order.id));
            orders.forEach(this::link);
            MarketEvents.assumePublished(market.book.changedLevels(true));
            MarketEvents.assumePublished(market.book.changedLevels(false));
        }
    }
}
