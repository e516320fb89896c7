package io.uncross.engine.derivatives;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.OrderEvents;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.ArrayList;
import java.util.List;

/** Turns the conditional orders that the mark price has reached into ordinary ones. It looks at no others. */
public final class ConditionalOrderTrigger {
    private final DerivativeOrderHandler handler;
    private final OrderManager orders;
    private final OrderEvents orderEvents;
    private final Refusal refusal;
    private final Parameters parameters;
    private final Rules rules;

    private final List<DerivativeOrder> fired = new ArrayList<>();
    private final OrderRequest request = new OrderRequest();
    private final FixedPoint scratch = new FixedPoint();

    public ConditionalOrderTrigger(
            DerivativeOrderHandler handler,
            OrderManager orders,
            OrderEvents orderEvents,
            Refusal refusal,
            Parameters parameters,
            Rules rules) {
        this.handler = handler;
        this.orders = orders;
        this.orderEvents = orderEvents;
        this.refusal = refusal;
        this.parameters = parameters;
        this.rules = rules;
    }

    /** Fires a market's conditional market orders, or its limit orders. All are removed before the first is placed. */
    public void fire(DerivativeMarket market, boolean marketOrders) {
        if (!market.hasTriggeredOrders()
                || (!parameters.isOn(market.family.tradingSwitch) && rules.has(RuleChange.NO_TRIGGERS_WHILE_OFF))) {
            return;
        }
        collect(market, true, marketOrders);
        collect(market, false, marketOrders);
        for (int i = 0; i < fired.size(); i++) {
            orders.remove(fired.get(i));
        }
        for (int i = 0; i < fired.size(); i++) {
            place(fired.get(i));
            orders.discard(fired.get(i));
        }
        if (!marketOrders && !fired.isEmpty()) {
            market.book.requestAuction();
        }
        fired.clear();
    }

    /** Adds one side's orders as the price passed them: those that waited for a rise, then for a fall. */
    private void collect(DerivativeMarket market, boolean buys, boolean marketOrders) {
        for (BookOrder order = market.waitingForRise.first();
                order != null && market.mark >= BookSide.sortPrice(order);
                order = BookSide.after(order)) {
            collect(DerivativeOrder.of(order), buys, marketOrders);
        }
        for (BookOrder order = market.waitingForFall.first();
                order != null && market.mark <= BookSide.sortPrice(order);
                order = BookSide.after(order)) {
            collect(DerivativeOrder.of(order), buys, marketOrders);
        }
    }

    private void collect(DerivativeOrder order, boolean buys, boolean marketOrders) {
        if (order.isBuy() == buys && order.isMarket == marketOrders) {
            fired.add(order);
        }
    }

    private void place(DerivativeOrder order) {
        request.triggeredFrom(order, order.isMarket);
        if (order.unfilled() == order.quantity()) {
            request.withMargin(order.sentMarginMantissa, -order.sentMarginExponent);
        } else {
            request.withMargin(order.marginFor(order.unfilled(), scratch), order.market().quote.decimals);
        }
        if (handler.place(request, DerivativeOrderHandler.Origin.TRIGGER)) {
            orderEvents.triggered(order, orders.lastId(), ErrorCode.NONE);
        } else {
            order.account().subaccount.useNonce();
            orderEvents.triggered(order, 0, refusal.error());
        }
    }
}
