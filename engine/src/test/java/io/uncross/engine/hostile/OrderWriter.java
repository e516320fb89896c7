package io.uncross.engine.hostile;

import static java.math.BigDecimal.ONE;

import io.uncross.engine.hostile.ExchangeState.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Supplier;

/** Makes orders with the least margin that passes, and pays in just what they hold. */
final class OrderWriter {
    private final Session session;
    private final Dice dice;

    OrderWriter(Session session) {
        this.session = session;
        dice = session.dice;
    }

    /** Usually near the mark price, and else far from it. */
    BigDecimal price(Market market) {
        if (market.isBinary()) {
            double odds = session.extreme() || dice.chance(0.3) ? dice.magnitude(-4, 0) : dice.uniform(0, 1);
            return onTick(market, BigDecimal.valueOf(dice.chance(0.5) ? odds : 1 - odds));
        }
        boolean far = session.extreme() || dice.chance(0.15);
        return onTick(market, Numbers.times(mark(market), far ? dice.magnitude(-1, 1) : dice.uniform(0.97, 1.03)));
    }

    BigDecimal onTick(Market market, BigDecimal price) {
        BigDecimal highest = market.isBinary() ? ONE.subtract(market.priceTick()) : price;
        return Numbers.onTick(price.min(highest), market.priceTick(), RoundingMode.HALF_EVEN);
    }

    /** A spot market has no mark price, and trades at about a thousand ticks. */
    BigDecimal mark(Market market) {
        return session.state()
                .marks
                .getOrDefault(market.ticker(), market.priceTick().movePointRight(3));
    }

    BigDecimal quantity(Market market, BigDecimal price) {
        BigDecimal most = market.quantityTick().movePointRight(session.extreme() ? 13 : 11);
        return lots(
                market,
                Numbers.divide(session.amount(market.quote()), market.isBinary() ? ONE : price)
                        .min(most));
    }

    BigDecimal lots(Market market, BigDecimal quantity) {
        return Numbers.onTick(quantity, market.quantityTick(), RoundingMode.DOWN);
    }

    /** A vanilla limit order, whose hold the subaccount is given. */
    Command funded(Market market, String subaccount, boolean buy, BigDecimal price, BigDecimal quantity) {
        Command order = limit(market, subaccount, buy, price, quantity);
        BigDecimal notional = price.multiply(quantity);
        BigDecimal rate = dice.chance(0.3) ? Numbers.times(market.takerRate(), 2.5) : market.takerRate();
        BigDecimal fee = notional.multiply(rate);
        if (!market.isSpot()) {
            BigDecimal margin = margin(market, buy, price, quantity);
            session.topUp(subaccount, market.quote(), margin.add(fee));
            return order.with("margin", margin);
        }
        session.topUp(subaccount, buy ? market.quote() : market.base(), buy ? notional.add(fee) : quantity);
        return order;
    }

    Command reduceOnly(Position position, BigDecimal price, BigDecimal quantity) {
        return limit(session.marketOf(position), position.subaccount(), !position.isLong(), price, quantity)
                .with("reduce_only", true);
    }

    static Command asMarketOrder(Command order) {
        return order.without("expiration_block", "expires_at")
                .with("op", order.op().replace("_limit_", "_market_"));
    }

    /** Sends the first of two orders that are to meet, and then makes and sends the second: in one auction, or as maker and taker. */
    void cross(Command first, Supplier<Command> second) {
        int shape = dice.between(0, 5);
        if (shape < 2) {
            session.send(first);
            session.send(second.get());
            return;
        }
        session.send(first.with("type", "post_only"));
        Command taker = shape == 2 ? second.get() : asMarketOrder(second.get());
        session.send(shape == 5 ? taker.with("type", "atomic") : taker);
    }

    private Command limit(Market market, String subaccount, boolean buy, BigDecimal price, BigDecimal quantity) {
        Command order = Command.op("create_" + market.opKind() + "_limit_order")
                .with("subaccount", subaccount)
                .with("market", market.ticker())
                .with("side", buy ? "buy" : "sell")
                .with("price", price)
                .with("quantity", quantity)
                .with("cid", session.freshName("o"));
        if (dice.chance(0.1)) {
            order.with("fee_recipient", session.trader());
        }
        if (session.uses(Feature.ORDER_HANDLING) && dice.chance(0.1)) {
            order.with("self_trade", dice.pick("allow", "cancel_newest", "cancel_oldest", "cancel_both"));
        }
        if (session.uses(Feature.ORDER_HANDLING) && dice.chance(0.15)) {
            order.with("expires_at", session.now() + dice.between(1, 8));
        }
        return dice.chance(0.3) ? order.with("expiration_block", session.state().height() + dice.between(1, 8)) : order;
    }

    private BigDecimal margin(Market market, boolean buy, BigDecimal price, BigDecimal quantity) {
        if (market.isBinary()) {
            return session.inUnits(quantity.multiply(buy ? price : ONE.subtract(price)), market.quote());
        }
        BigDecimal mark = mark(market);
        BigDecimal ratio = market.terms().get("initial_margin_ratio");
        BigDecimal loss = buy ? price.subtract(mark) : mark.subtract(price);
        BigDecimal least =
                ratio.multiply(price).max(ratio.multiply(mark).add(loss)).multiply(quantity);
        return session.inUnits(dice.chance(0.7) ? least : Numbers.times(least, dice.magnitude(0, 1.3)), market.quote());
    }
}
