package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.MarginFieldsDecoder;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderRefFieldsDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import org.jspecify.annotations.Nullable;

/** The commands that place, cancel or replace one order, and the one that cancels all. */
public final class OrderCommands {
    private final Core core;
    private final Desk spot;
    private final Desk derivatives;
    private final Desk options;
    private final OrderRequest request = new OrderRequest();
    private final CancelRequest cancel = new CancelRequest();

    public OrderCommands(Core core, Desk spot, Desk derivatives, Desk options) {
        this.core = core;
        this.spot = spot;
        this.derivatives = derivatives;
        this.options = options;
    }

    public boolean create(Desk desk, int sender, OrderFieldsDecoder order, boolean isMarket) {
        return create(desk, request.read(sender, order, isMarket));
    }

    public boolean create(
            Desk desk, int sender, OrderFieldsDecoder order, MarginFieldsDecoder backing, boolean isMarket) {
        return create(desk, request.read(sender, order, isMarket).backedBy(backing));
    }

    public boolean cancel(Desk desk, int sender, OrderRefFieldsDecoder reference) {
        Order order = find(desk, cancel.read(sender, reference));
        if (order != null) {
            core.orders.cancel(order, CancelReason.REQUESTED);
        }
        return order != null;
    }

    /**
     * Cancels a limit order and places it again, with the same side, type, cid, fee recipient and expiration. It goes
     * to the back of the queue at its price.
     */
    public boolean replace(ReplaceOrderDecoder replace) {
        cancel.read(replace.sender(), replace.order());
        Desk desk = deskOf(cancel.marketId);
        Order old = find(desk, cancel);
        if (old == null) {
            return false;
        }
        if (!old.isNewOrResting()) {
            return core.refusal.because(INVALID_COMMAND, "op", "cannot replace a conditional order");
        }

        request.price.read(replace.price());
        request.margin.read(replace.margin());
        if (Decimals.isPresent(replace.quantity())) {
            request.quantity.read(replace.quantity());
        } else {
            request.quantity.set(old.unfilled, old.market().quantityDecimals);
        }
        return desk.replace(old, request);
    }

    /** It is what protects a trader who has lost their connection, so no switch or status stands in its way. */
    public void cancelAll(int account) {
        core.markets
                .sortedSeatsOf(core.accounts.get(account))
                .forEach(seat -> core.orders.cancelAll(seat, CancelReason.REQUESTED));
    }

    private static boolean create(Desk desk, OrderRequest order) {
        return desk.namesOpenAccounts(order) && desk.hasGoodForm(order) && desk.place(order);
    }

    private static @Nullable Order find(Desk desk, CancelRequest named) {
        return desk.isOpen(named.account, "subaccount") && desk.hasGoodForm(named) ? desk.find(named) : null;
    }

    /** The desk of a market; or any desk if there is no such market, since each refuses that alike. */
    private Desk deskOf(int marketId) {
        Market market = core.markets.find(marketId);
        if (market == null || spot.trades(market)) {
            return spot;
        }
        return derivatives.trades(market) ? derivatives : options;
    }
}
