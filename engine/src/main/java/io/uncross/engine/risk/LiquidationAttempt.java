package io.uncross.engine.risk;

import io.uncross.engine.book.BookSide;
import io.uncross.engine.derivatives.ClearingPlan;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.DerivativeOrder;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.CancelReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The closing of a position, matched with the book and planned. Nothing has changed until it is carried out, so it can
 * still be refused, or end in a halt.
 */
final class LiquidationAttempt {
    /** A liquidator's own order, as a draft, and the reduce-only orders that it would displace. */
    record Offer(DerivativeOrder order, List<DerivativeOrder> displaced) {}

    final ClearingPlan plan;
    final long filled;

    private final OrderManager orders;
    private final DerivativeMatching matching;
    private final DerivativeOrder closing;
    private final @Nullable DerivativeOrder offer;

    /** The orders that would be cancelled first, and so do not trade: the account's own, and what the offer displaces. */
    private final List<WorkingOrder> toCancel = new ArrayList<>();

    LiquidationAttempt(
            DerivativeOrder closing, @Nullable Offer offered, OrderManager orders, DerivativeMatching matching) {
        this.orders = orders;
        this.matching = matching;
        this.closing = closing;
        offer = offered == null ? null : offered.order;
        for (WorkingOrder own = closing.account().firstOrder(); own != null; own = own.nextOfAccount()) {
            toCancel.add(own);
        }
        if (offered != null) {
            toCancel.addAll(offered.displaced);
            closing.market().enqueue(offered.order);
            closing.market().markDirty();
        }
        toCancel.forEach(order -> order.setSkipped(true));
        plan = matching.planAlone(closing);
        filled = closing.matched();
    }

    /** Cancels the orders in the way, applies the fills, and cancels what is left of the offer. */
    void carryOut() {
        DerivativeAccount account = closing.account();
        toCancel.forEach(order ->
                orders.cancel(order, order.account() == account ? CancelReason.LIQUIDATION : CancelReason.DISPLACED));
        orders.open(closing);
        if (offer != null) {
            orders.open(offer);
        }
        long offerId = orders.lastId();
        matching.settleAlone(closing, plan);
        WorkingOrder leftOver = offer == null ? null : orders.withId(offerId);
        if (leftOver != null) {
            orders.cancel(leftOver, CancelReason.UNFILLED);
        }
    }

    void abandon() {
        matching.abandon(closing);
        toCancel.forEach(order -> order.setSkipped(false));
        if (offer != null) {
            BookSide.remove(offer);
            orders.discard(offer);
        }
    }
}
