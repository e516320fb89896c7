package io.uncross.engine.derivatives;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Order;
import io.uncross.engine.orders.OrderRequest;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderType;
import java.util.ArrayList;
import java.util.List;

/** Turns the conditional orders that the mark price has reached into ordinary ones. It looks at no others. */
public final class Triggers {
    private final Core core;
    private final DerivativeDesk desk;
    private final List<DerivativeOrder> fired = new ArrayList<>();
    private final OrderRequest request = new OrderRequest();

    public Triggers(Core core, DerivativeDesk desk) {
        this.core = core;
        this.desk = desk;
    }

    /** Fires a market's conditional market orders, or its limit orders. All are removed before the first is placed. */
    public void fire(DerivativeMarket market, boolean marketOrders) {
        if (!market.hasTriggeredOrders()) {
            return;
        }
        collect(market, true, marketOrders);
        collect(market, false, marketOrders);
        for (int i = 0; i < fired.size(); i++) {
            core.orders.remove(fired.get(i));
        }
        for (int i = 0; i < fired.size(); i++) {
            place(fired.get(i));
            market.recycle(fired.get(i));
        }
        if (!marketOrders && !fired.isEmpty()) {
            market.book.callAuction();
        }
        fired.clear();
    }

    /** Adds one side's orders as the price passed them: those that waited for a rise, then for a fall. */
    private void collect(DerivativeMarket market, boolean buys, boolean marketOrders) {
        for (Order order = market.waitingForRise.first();
                order != null && market.mark >= Ladder.filedPrice(order);
                order = Ladder.after(order)) {
            collect(DerivativeOrder.of(order), buys, marketOrders);
        }
        for (Order order = market.waitingForFall.first();
                order != null && market.mark <= Ladder.filedPrice(order);
                order = Ladder.after(order)) {
            collect(DerivativeOrder.of(order), buys, marketOrders);
        }
    }

    private void collect(DerivativeOrder order, boolean buys, boolean marketOrders) {
        if (order.isBuy == buys && order.isMarket == marketOrders) {
            fired.add(order);
        }
    }

    private void place(DerivativeOrder order) {
        request.inheritFrom(order);
        request.price.set(order.price, order.market().priceDecimals);
        request.quantity.set(order.quantity, order.market().quantityDecimals);
        request.type = OrderType.NONE;
        request.isMarket = order.isMarket;
        request.reduceOnly = OptionalBool.NONE;
        request.margin.set(order.sentMarginMantissa, -order.sentMarginExponent);
        if (desk.place(request, DerivativeDesk.Origin.TRIGGER)) {
            core.orderEvents.triggered(order, core.orders.lastId(), ErrorCode.NONE);
        } else {
            order.seat.subaccount.useNonce();
            core.orderEvents.triggered(order, 0, core.refusal.error());
        }
    }
}
