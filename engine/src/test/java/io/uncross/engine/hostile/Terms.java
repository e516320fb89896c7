package io.uncross.engine.hostile;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Draws the ticks, rates and ratios of launches and updates: everyday ones, or the extremes that a launch may accept. */
final class Terms {
    private final Session session;
    private final Dice dice;

    Terms(Session session) {
        this.session = session;
        dice = session.dice;
    }

    /** An extreme price tick leaves the price few ticks, or almost more than a market can count. The quantity tick makes one lot at this price worth from a fraction of a unit to a million. */
    Command ticks(Command command, BigDecimal price, String quote) {
        int size = price.precision() - price.scale();
        int priceTick = Math.max(
                -16,
                size
                        - (session.extreme()
                                ? dice.pick(List.of(1, 14, 14, 15, dice.between(1, 16)))
                                : dice.between(3, 6)));
        int lot = -session.state().unit(quote).scale()
                - size
                + (session.extreme() ? dice.between(-4, 10) : dice.between(1, 6));
        if (dice.chance(0.15)) {
            command.with("min_notional", session.amount(quote).movePointLeft(2).round(new MathContext(1)));
        }
        return command.with("min_price_tick_size", Numbers.tenTo(priceTick))
                .with("min_quantity_tick_size", Numbers.tenTo(Math.max(-12, Math.min(lot, 9))));
    }

    Command rates(Command command) {
        BigDecimal taker = new BigDecimal(
                session.extreme()
                        ? dice.pick("1", "0.9", "0.5", "0.1", "0.333333333333333333")
                        : dice.pick("0.0001", "0.001", "0.003", "0.02"));
        BigDecimal maker = taker.multiply(new BigDecimal(dice.pick("1", "0.5", "0", "-0.1", "-0.5", "-0.55")));
        return command.with("taker_fee_rate", taker).with("maker_fee_rate", maker.setScale(18, RoundingMode.DOWN));
    }

    Command ratios(Command command) {
        BigDecimal initial = new BigDecimal(
                session.extreme()
                        ? dice.pick("0.005001", "0.006", "0.9", "0.999999")
                        : dice.pick("0.02", "0.05", "0.2"));
        BigDecimal maintenance = initial.multiply(new BigDecimal(dice.pick("0.01", "0.4", "0.999")))
                .max(new BigDecimal("0.005"));
        return command.with("initial_margin_ratio", initial)
                .with("maintenance_margin_ratio", maintenance)
                .with("reduce_margin_ratio", initial);
    }
}
