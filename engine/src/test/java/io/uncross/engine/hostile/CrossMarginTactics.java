package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import io.uncross.engine.hostile.ExchangeState.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The operator opts markets in, and traders pool their positions, drain their pools, and drive them into liquidation. */
final class CrossMarginTactics {
    private final Session session;
    private final Dice dice;
    private final OrderWriter orders;
    private final TradingTactics trading;

    CrossMarginTactics(Session session) {
        this.session = session;
        dice = session.dice;
        orders = new OrderWriter(session);
        trading = new TradingTactics(session);
    }

    /** Mostly it turns things on, in each market that has nothing yet. */
    void optIn() {
        for (Market market : session.state().markets.values()) {
            if (market.isLeveraged()
                    && (!session.state().cross.settings.get(market.ticker()).isInUse() || dice.chance(0.1))) {
                session.send(Command.op("update_derivative_market")
                        .with("market", market.ticker())
                        .with("cross_margin", dice.chance(0.9))
                        .with("auto_liquidation", dice.chance(0.6))
                        .with("auto_deleverage", dice.chance(0.6))
                        .with("liquidation_fee_rate", dice.pick("0", "0.001", "0.01", "0.01", "0.1")));
            }
        }
        if (dice.chance(0.3)) {
            session.send(Command.op("set_params")
                    .with("max_liquidations_per_block", dice.pick("1", "2", "32"))
                    .with("cross_profit_haircut", dice.pick("0", "0.5", "1")));
        }
        session.nextBlock();
    }

    /** The subaccounts 1 are left isolated more often than not, so that both kinds meet in each market. */
    void switchMode() {
        String subaccount = session.subaccount();
        setMode(subaccount, dice.chance(subaccount.endsWith("/1") ? 0.3 : 0.85));
    }

    /** One pool takes a position in each market that it can, and then keeps only what it must. */
    void spread() {
        String pool = session.trader() + "/" + dice.pick("2", "3");
        setMode(pool, true);
        for (Market market : session.state().markets.values()) {
            if (market.isActive()
                    && session.state().cross.settings.get(market.ticker()).crossMargin()
                    && dice.chance(0.8)) {
                boolean buy = dice.chance(0.5);
                BigDecimal price = orders.onTick(market, orders.mark(market));
                BigDecimal quantity = orders.quantity(market, price);
                session.topUp(pool, market.quote(), Numbers.times(price.multiply(quantity), dice.uniform(0.02, 0.3)));
                orders.cross(
                        orders.funded(market, pool, buy, price, quantity),
                        () -> orders.funded(market, session.subaccount(), !buy, price, quantity));
            }
        }
        session.nextBlock();
        drain();
    }

    /** Takes out of a pool all that it has free or a unit more, after freeing its margins, and has the operator pay it out. */
    void drain() {
        dice.any(session.state().cross.pools.keySet(), any -> true).ifPresent(pool -> {
            for (Position position : session.state().cross.positionsOn(pool)) {
                if (position.margin().signum() > 0 && dice.chance(0.3)) {
                    session.send(Command.op("decrease_position_margin")
                            .with("from", pool.owner())
                            .with(
                                    "to",
                                    dice.chance(0.5)
                                            ? pool.owner()
                                            : session.subaccountOf(Command.ownerOf(pool.owner())))
                            .with("market", position.market())
                            .with(
                                    "amount",
                                    session.inUnits(
                                            Numbers.times(position.margin(), dice.uniform(0, 1)), pool.denom())));
                }
            }
            BigDecimal amount = session.state()
                    .cross
                    .pools
                    .get(pool)
                    .free()
                    .min(session.state()
                            .money(pool.place(), pool.owner(), pool.denom())
                            .available())
                    .add(dice.chance(0.2) ? session.state().unit(pool.denom()) : ZERO);
            Command money = Command.item().with("denom", pool.denom()).with("amount", amount);
            if (amount.signum() > 0) {
                session.send(
                        dice.chance(0.7)
                                ? money.with("op", "withdraw").with("subaccount", pool.owner())
                                : money.with("op", "external_transfer")
                                        .with("from", pool.owner())
                                        .with("to", session.subaccount()));
            }
        });
    }

    /** Moves a price to about where a position or its pool can be liquidated or is bankrupt, with or without a buyer. */
    void squeeze() {
        session.position(Market::isLeveraged).ifPresent(position -> {
            Market market = session.marketOf(position);
            CrossMarginState cross = session.state().cross;
            BigDecimal room = dice.chance(0.5) ? cross.surplus(position) : cross.equityBehind(position);
            BigDecimal move = Numbers.times(Numbers.divide(room, position.quantity()), 1 + dice.magnitude(-3, 0.5));
            BigDecimal target = position.isLong()
                    ? orders.mark(market).subtract(move)
                    : orders.mark(market).add(move);
            if (target.signum() > 0) {
                session.relay(market.feed(), target, Session.relayerOf(market.feed()));
            }
            for (int blocks = dice.between(1, 3); blocks > 0; blocks--) {
                if (dice.chance(0.6)) {
                    offer(position, market);
                }
                if (dice.chance(0.3)) {
                    closeAWinner(position, market);
                }
                session.nextBlock();
            }
        });
    }

    private void offer(Position position, Market market) {
        BigDecimal price = dice.chance(0.7)
                ? Numbers.onTick(
                        orders.mark(market),
                        market.priceTick(),
                        position.isLong() ? RoundingMode.UP : RoundingMode.DOWN)
                : orders.price(market);
        BigDecimal quantity = orders.lots(market, Numbers.times(position.quantity(), dice.uniform(0.1, 1.5)));
        session.send(trading.counterOrder(position, price, quantity));
    }

    /** The other side takes its profit before the loser has paid, which can leave the market short. */
    private void closeAWinner(Position loser, Market market) {
        dice.any(session.state().positionsIn(market.ticker()), other -> other.isLong() != loser.isLong())
                .ifPresent(winner -> {
                    BigDecimal price = orders.onTick(market, orders.mark(market));
                    orders.cross(
                            orders.funded(market, session.subaccount(), winner.isLong(), price, winner.quantity()),
                            () -> orders.reduceOnly(winner, price, winner.quantity()));
                });
    }

    private void setMode(String subaccount, boolean cross) {
        session.send(Command.op("set_margin_mode")
                .with("subaccount", subaccount)
                .with("mode", cross ? "cross" : "isolated"));
    }
}
