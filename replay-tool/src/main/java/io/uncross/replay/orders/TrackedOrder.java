package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.replay.TextForms;
import java.math.BigDecimal;

/** A live order, as the events so far have left it. */
record TrackedOrder(
        long id,
        int market,
        int account,
        long number,
        String cid,
        Side side,
        String type,
        OrderStage stage,
        BigDecimal price,
        BigDecimal unfilled) {
    static TrackedOrder of(LiveOrderFieldsDecoder order, TimeInForce timeInForce) {
        return new TrackedOrder(
                order.orderId(),
                order.market(),
                order.subaccount().account(),
                order.subaccount().number(),
                order.cid(),
                order.side(),
                TextForms.typeOf(order, timeInForce),
                order.stage(),
                toBigDecimal(order.price()),
                toBigDecimal(order.unfilled()));
    }

    TrackedOrder with(OrderStage newStage, BigDecimal newUnfilled) {
        return new TrackedOrder(id, market, account, number, cid, side, type, newStage, price, newUnfilled);
    }

    /** Whether it is a limit order that rests or waits for the auction. */
    boolean isLimit() {
        return stage == OrderStage.NEW || stage == OrderStage.RESTING;
    }

    /** Whether it trades before another order that has just joined its queue. At one price, resting orders go before new ones. */
    boolean isAheadOf(TrackedOrder joined) {
        if (id == joined.id
                || market != joined.market
                || side != joined.side
                || !(joined.isLimit() ? isLimit() : stage == joined.stage)) {
            return false;
        }
        int better = side == Side.BUY ? price.compareTo(joined.price) : joined.price.compareTo(price);
        return better > 0 || (better == 0 && (stage == OrderStage.RESTING || stage == joined.stage));
    }
}
