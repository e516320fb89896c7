package io.uncross.engine.hostile;

import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;

/** Traders crowd an auction with immediate and guarded orders, and the operator restricts their markets. */
final class MarketControlTactics {
    private final Session session;
    private final Dice dice;
    private final OrderWriter orders;

    MarketControlTactics(Session session) {
        this.session = session;
        dice = session.dice;
        orders = new OrderWriter(session);
    }

    void crowdAuction() {
        session.market(any -> true).ifPresent(market -> {
            crowd(market);
            session.nextBlock();
        });
    }

    /** Leaves a market in one or two modes for a while, and mostly opens it again. */
    void restrictDuring(Runnable play) {
        session.market(any -> true).ifPresent(market -> {
            for (int left = dice.between(1, 2); left > 0; left--) {
                crowd(market);
                String mode = dice.pick("call", "call", "call", "post_only", "cancel_only", "halted");
                Command set = Command.op("set_trading_mode")
                        .with("market", market.ticker())
                        .with("mode", mode);
                session.send(mode.equals("call") ? set.with("until", session.now() + dice.between(0, 6)) : set);
                crowd(market);
                session.nextBlock();
                play.run();
            }
            if (dice.chance(0.9)) {
                session.send(Command.op("set_trading_mode")
                        .with("market", market.ticker())
                        .with("mode", "open"));
            }
        });
    }

    /** Sets limits that a crowd's orders come up against, and mostly lifts them again. */
    void limitDuring(Runnable play) {
        session.market(any -> true).ifPresent(market -> {
            Map<String, BigDecimal> limits = new TreeMap<>();
            limits.put("price_band", BigDecimal.valueOf(dice.between(1, 60), 3));
            limits.put("max_order_quantity", lots(market, dice.between(3, 30)));
            if (!market.isSpot()) {
                limits.put("max_position", lots(market, dice.between(3, 15)));
                limits.put(
                        "max_open_interest",
                        session.state().openInterest(market.ticker()).add(lots(market, dice.between(1, 8))));
            }
            limits.keySet().removeIf(name -> dice.chance(0.4));
            setLimits(market, limits);
            for (int left = dice.between(1, 3); left > 0; left--) {
                crowd(market);
                session.nextBlock();
            }
            play.run();
            limits.replaceAll((name, value) -> dice.chance(0.9) ? BigDecimal.ZERO : value);
            setLimits(market, limits);
        });
    }

    /** A few lots each, within a few ticks, so that the orders meet in many ways. */
    private void crowd(Market market) {
        BigDecimal middle = market.isBinary() ? new BigDecimal("0.5") : orders.mark(market);
        boolean guards = dice.chance(0.5);
        for (int left = dice.between(3, 8); left > 0; left--) {
            boolean buy = dice.chance(0.5);
            BigDecimal price = orders.onTick(
                    market, middle.add(Numbers.times(market.priceTick(), dice.between(-1, 2) * (buy ? 1 : -1))));
            Command order = orders.funded(market, session.subaccount(), buy, price, lots(market, dice.between(1, 5)))
                    .without("self_trade");
            if (guards && dice.chance(0.6)) {
                order.with("self_trade", dice.pick("cancel_newest", "cancel_oldest", "cancel_both"));
            }
            if (dice.chance(0.45)) {
                order.without("expiration_block", "expires_at").with("time_in_force", dice.pick("ioc", "fok", "fok"));
            } else if (dice.chance(0.1)) {
                OrderWriter.asMarketOrder(order);
            }
            session.send(order);
        }
    }

    private void setLimits(Market market, Map<String, BigDecimal> limits) {
        Command set = Command.op("set_market_limits").with("market", market.ticker());
        limits.forEach(set::with);
        session.send(set);
    }

    private static BigDecimal lots(Market market, int count) {
        return Numbers.times(market.quantityTick(), count);
    }
}
