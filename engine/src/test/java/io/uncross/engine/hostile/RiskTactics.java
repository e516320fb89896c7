package io.uncross.engine.hostile;

import io.uncross.engine.hostile.ExchangeState.Fund;
import io.uncross.engine.hostile.ExchangeState.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Traders relay prices, push positions to their liquidation, and go in and out of insurance funds. */
final class RiskTactics {
    private final Session session;
    private final Dice dice;
    private final OrderWriter orders;
    private final TradingTactics trading;

    RiskTactics(Session session) {
        this.session = session;
        dice = session.dice;
        orders = new OrderWriter(session);
        trading = new TradingTactics(session);
    }

    /** Drifts, jumps, or goes wild and perhaps comes back. */
    void relay() {
        Feed feed = session.market(Market::isLeveraged).map(Market::feed).orElseGet(() -> dice.pick(Session.FEEDS));
        BigDecimal last = session.priceOf(feed);
        boolean wild = session.extreme();
        double factor = wild
                ? dice.magnitude(-2.3, 2.3)
                : dice.chance(0.2) ? dice.magnitude(-0.4, 0.4) : dice.uniform(0.95, 1.05);
        session.relay(
                feed,
                Numbers.times(last, factor),
                dice.chance(0.9) ? Session.relayerOf(feed) : dice.pick(Command.OPERATOR, session.trader()));
        if (wild && dice.chance(0.7)) {
            if (dice.chance(0.5)) {
                session.nextBlock();
            }
            session.relay(feed, last, Session.relayerOf(feed));
        }
    }

    /** Moves the price to about a position's bankruptcy or past it, offers a price to close at, and liquidates. */
    void liquidate() {
        session.position(Market::isLeveraged).ifPresent(position -> {
            Market market = session.marketOf(position);
            double past = dice.chance(0.4)
                    ? -dice.uniform(0, 1)
                            * market.terms().get("maintenance_margin_ratio").doubleValue()
                    : dice.magnitude(-4, -0.3);
            BigDecimal target =
                    Numbers.times(TradingTactics.bankruptcyPrice(position), position.isLong() ? 1 - past : 1 + past);
            if (target.signum() > 0 && dice.chance(0.85)) {
                session.relay(market.feed(), target, Session.relayerOf(market.feed()));
            }
            if (dice.chance(0.7)) {
                session.withdrawAll(position.subaccount(), market.quote());
            }
            if (dice.chance(0.75)) {
                closeOut(position, market);
            } else if (dice.chance(0.4)) {
                session.send(about(position, "emergency_settle_market").by(Command.OPERATOR));
            }
        });
    }

    void underwrite() {
        dice.any(session.state().funds, any -> true)
                .ifPresent(fund -> session.send(Command.op("underwrite")
                        .by(session.trader())
                        .with("market", nameOf(fund))
                        .with("denom", fund.denom())
                        .with("amount", session.amount(fund.denom()))));
    }

    void redeem() {
        dice.any(session.state().funds, fund -> !fund.shares().isEmpty()).ifPresent(fund -> {
            String holder = dice.pick(List.copyOf(fund.shares().keySet()));
            BigDecimal shares = Numbers.times(fund.shares().get(holder), dice.uniform(0, 1));
            session.send(Command.op("request_redemption")
                    .by(holder)
                    .with("market", nameOf(fund))
                    .with(
                            "shares",
                            dice.chance(0.6) ? fund.shares().get(holder) : shares.setScale(12, RoundingMode.DOWN)));
        });
    }

    private void closeOut(Position position, Market market) {
        Command liquidation = about(position, "liquidate_position").by(session.trader());
        BigDecimal price = Numbers.onTick(
                orders.mark(market), market.priceTick(), position.isLong() ? RoundingMode.UP : RoundingMode.DOWN);
        BigDecimal quantity =
                dice.chance(0.75) ? position.quantity() : Numbers.times(position.quantity(), dice.uniform(0, 1));
        if (dice.chance(0.9)) {
            Command offer = trading.counterOrder(
                    position, dice.chance(0.8) ? price : orders.price(market), orders.lots(market, quantity));
            if (dice.chance(0.5)) {
                session.send(offer.with("type", "post_only"));
            } else {
                liquidation.by(offer.sender()).with("order", offer.without("op", "expiration_block"));
            }
        }
        session.send(liquidation);
    }

    private static Command about(Position position, String op) {
        return Command.op(op).with("subaccount", position.subaccount()).with("market", position.market());
    }

    private String nameOf(Fund fund) {
        Contract contract = session.contractOf(fund);
        return dice.chance(0.5) ? contract.id() : contract.ticker();
    }
}
