package io.uncross.engine.derivatives;

import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.OrderStage;

/** What the orders of a cross account add up to, at one mark price. Conditional orders count for nothing. */
final class OrderTotals {
    /** The unfilled quantities of the vanilla orders. */
    private long buys;

    private long sells;
    /** Those of the reduce-only orders. */
    private long reducing;

    /** Of the vanilla orders, each at its own price. */
    private final FixedPoint notional = new FixedPoint();
    /** What the orders that are priced worse than the mark would lose by filling. */
    private final FixedPoint loss = new FixedPoint();

    private long mark;
    /** Bounds of the prices of all orders that were added. While the mark is between them, no order loses. */
    private long highestBuy;

    private long lowestSell = Long.MAX_VALUE;
    /** Whether a sum has left its range. Nothing can then be taken off it, and the requirement is beyond any equity. */
    private boolean saturated;

    /** Counts an account's orders afresh at the present mark price, with or without those that a round has found invalid. */
    void recount(DerivativeAccount account, boolean withSkipped, FixedPoint scratch) {
        buys = 0;
        sells = 0;
        reducing = 0;
        notional.set(0);
        loss.set(0);
        mark = account.market().mark;
        highestBuy = 0;
        lowestSell = Long.MAX_VALUE;
        saturated = false;
        for (WorkingOrder order = account.firstOrder(); order != null; order = order.nextOfAccount()) {
            if (withSkipped || !order.isSkipped()) {
                add(DerivativeOrder.of(order), scratch);
            }
        }
    }

    /** Brings the totals to the present mark price, which mostly takes no look at an order. */
    void follow(DerivativeAccount account, FixedPoint scratch) {
        long next = account.market().mark;
        if (saturated || (next != mark && !(loss.isZero() && highestBuy <= next && next <= lowestSell))) {
            recount(account, true, scratch);
        }
        mark = next;
    }

    OrderTotals copy(OrderTotals other) {
        buys = other.buys;
        sells = other.sells;
        reducing = other.reducing;
        notional.set(other.notional);
        loss.set(other.loss);
        mark = other.mark;
        highestBuy = other.highestBuy;
        lowestSell = other.lowestSell;
        saturated = other.saturated;
        return this;
    }

    void add(DerivativeOrder order, FixedPoint scratch) {
        if (order.stage() == OrderStage.CONDITIONAL || saturated) {
            return;
        }
        if (order.isBuy()) {
            highestBuy = Math.max(highestBuy, order.price());
        } else {
            lowestSell = Math.min(lowestSell, order.price());
        }
        addQuantity(order, order.unfilled());
        if (!order.isReduceOnly()) {
            notional.add(order.market().notional(scratch, order.price(), order.unfilled()));
        }
        if (lossPerContract(order) > 0) {
            loss.add(order.market().notional(scratch, lossPerContract(order), order.unfilled()));
        }
        saturated = Math.max(reducing, Math.max(buys, sells)) > NumericLimits.GROWN_EXPOSURE
                || notional.isSaturated()
                || loss.isSaturated();
    }

    /** Takes off an order that is as it was when it was added. */
    void subtract(DerivativeOrder order, FixedPoint scratch) {
        if (order.stage() == OrderStage.CONDITIONAL || saturated) {
            return;
        }
        addQuantity(order, -order.unfilled());
        if (!order.isReduceOnly()) {
            notional.subtract(order.market().notional(scratch, order.price(), order.unfilled()));
        }
        if (lossPerContract(order) > 0) {
            loss.subtract(order.market().notional(scratch, lossPerContract(order), order.unfilled()));
        }
    }

    /**
     * Sets the target to the account's part of its pool's requirement: the initial margin of the largest position that the
     * orders could lead to, their loss and their fees.
     */
    FixedPoint requirement(DerivativeAccount account, FixedPoint target, FixedPoint scratch) {
        DerivativeMarket market = account.market();
        long net = account.position.isLong ? account.position.quantity : -account.position.quantity;
        if (saturated
                || market.notional(target, mark, Math.max(Math.abs(net + buys), Math.abs(net - sells)))
                        .isSaturated()) {
            return target.set(FixedPoint.SATURATED);
        }
        return target.times(market.ratios.initial())
                .add(loss)
                .add(scratch.set(notional).times(market.takerRate()));
    }

    long notional() {
        return notional.ceil();
    }

    /** Of all the orders that count. */
    long unfilled() {
        return saturated ? NumericLimits.SUPPLY : Math.min(NumericLimits.SUPPLY, buys + sells + reducing);
    }

    private void addQuantity(DerivativeOrder order, long quantity) {
        if (order.isReduceOnly()) {
            reducing += quantity;
        } else if (order.isBuy()) {
            buys += quantity;
        } else {
            sells += quantity;
        }
    }

    private long lossPerContract(DerivativeOrder order) {
        return order.isBuy() ? order.price() - mark : mark - order.price();
    }
}
