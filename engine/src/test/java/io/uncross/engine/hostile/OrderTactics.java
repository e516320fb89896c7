package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Order;
import java.math.BigDecimal;
import java.math.MathContext;

/** Traders leave orders in the book, have them wait for a trigger, replace them and cancel them. */
final class OrderTactics {
    private final Session session;
    private final Dice dice;
    private final OrderWriter orders;

    OrderTactics(Session session) {
        this.session = session;
        dice = session.dice;
        orders = new OrderWriter(session);
    }

    /** A few orders of one subaccount, a few lots each or of any size, so that later fills come in parts. */
    void quote() {
        session.market(any -> true).ifPresent(market -> {
            String subaccount = session.subaccount();
            for (int left = dice.between(1, 3); left > 0; left--) {
                Command order = anyOrder(market, subaccount);
                session.send(dice.chance(0.04) ? order.with("trigger_price", order.text("price")) : order);
            }
        });
    }

    void placeConditional() {
        session.market(Market::isLeveraged).ifPresent(market -> {
            Command order = dice.any(session.state().positionsIn(market.ticker()), any -> true)
                    .filter(position -> dice.chance(0.6))
                    .map(position -> orders.reduceOnly(position, orders.price(market), position.quantity()))
                    .orElseGet(() -> anyOrder(market, session.subaccount()));
            boolean rise = dice.chance(0.5);
            BigDecimal trigger = Numbers.times(orders.mark(market), 1 + (rise ? 1 : -1) * dice.magnitude(-4, -1));
            order.with("type", rise == order.text("side").equals("buy") ? "stop" : "take_profit")
                    .with("trigger_price", trigger.round(new MathContext(6)));
            session.send(dice.chance(0.5) ? OrderWriter.asMarketOrder(order) : order);
        });
    }

    void cancelOrReplace() {
        dice.any(session.state().orders, any -> true).ifPresent(order -> {
            Market market = session.state().markets.get(order.market());
            Command named = Command.item()
                    .with("subaccount", order.subaccount())
                    .with("market", order.market())
                    .with("cid", order.cid());
            if (dice.chance(0.5)) {
                session.send(named.with("op", "cancel_" + market.opKind() + "_order"));
            } else {
                named.with("op", "replace_order").with("price", orders.price(market));
                session.send(
                        dice.chance(0.5)
                                ? named
                                : named.with("quantity", orders.quantity(market, named.number("price"))));
            }
        });
    }

    void cancelAll() {
        session.send(Command.op("cancel_all_orders").by(session.trader()));
    }

    void updateInBatch() {
        session.market(market -> !market.isBinary()).ifPresent(market -> {
            String subaccount = dice.any(session.state().ordersIn(market.ticker()), any -> true)
                    .map(Order::subaccount)
                    .orElseGet(session::subaccount);
            Command batch = Command.op("batch_update_orders").with("subaccount", subaccount);
            String list = dice.chance(0.85) ? market.opKind() : dice.pick("spot", "derivative");
            batch.add(list + "_markets_to_cancel_all", dice.chance(0.9) ? market.ticker() : market.ticker() + "?");
            for (int left = dice.between(0, 2); left > 0; left--) {
                batch.add(
                        market.opKind() + "_orders_to_create",
                        anyOrder(market, subaccount).without("op"));
            }
            session.send(batch);
        });
    }

    void placeInBatch() {
        session.market(market -> !market.isBinary()).ifPresent(market -> {
            String subaccount = session.subaccount();
            Command batch = Command.op("batch_create_" + market.opKind() + "_limit_orders")
                    .by(Command.ownerOf(subaccount));
            for (int left = dice.between(2, 5); left > 0; left--) {
                batch.add("orders", anyOrder(market, subaccount).without("op"));
            }
            session.send(batch);
        });
    }

    /** Fills one large order with many small ones, so that each rounding is made many times. */
    void fillInParts() {
        session.market(any -> true).ifPresent(market -> {
            String subaccount = session.subaccount();
            boolean buy = dice.chance(0.5);
            BigDecimal price = orders.price(market);
            BigDecimal part = orders.lots(market, Numbers.times(market.quantityTick(), dice.magnitude(0, 3)));
            int parts = dice.between(2, 4);
            Command whole = orders.funded(market, subaccount, buy, price, Numbers.times(part, parts));
            session.send(dice.chance(0.5) ? whole : whole.with("type", "post_only"));
            for (; parts > 0; parts--) {
                Command taker = orders.funded(market, session.counterpartOf(subaccount), !buy, price, part);
                session.send(
                        dice.chance(0.5)
                                ? taker
                                : OrderWriter.asMarketOrder(taker).with("type", "atomic"));
                if (dice.chance(0.5)) {
                    session.nextBlock();
                }
            }
        });
    }

    private Command anyOrder(Market market, String subaccount) {
        BigDecimal price = orders.price(market);
        BigDecimal quantity = dice.chance(0.25)
                ? Numbers.times(market.quantityTick(), dice.between(1, 5))
                : orders.quantity(market, price);
        return orders.funded(market, subaccount, dice.chance(0.5), price, quantity);
    }
}
