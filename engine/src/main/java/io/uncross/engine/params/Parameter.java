package io.uncross.engine.params;

import io.uncross.engine.math.Rates;
import io.uncross.protocol.Templates;

/** The exchange's parameters, each with its default and its range. A snapshot stores them by name. A new one goes last. */
public enum Parameter {
    SPOT_EXCHANGE_ENABLED(Range.SWITCH, 1),
    DERIVATIVES_EXCHANGE_ENABLED(Range.SWITCH, 1),
    SPOT_MARKET_INSTANT_LISTING_FEE(Range.NATIVE_AMOUNT, 20 * Rates.MULTIPLIER_ONE),
    DERIVATIVE_MARKET_INSTANT_LISTING_FEE(Range.NATIVE_AMOUNT, 20 * Rates.MULTIPLIER_ONE),
    BINARY_OPTIONS_MARKET_INSTANT_LISTING_FEE(Range.NATIVE_AMOUNT, 100 * Rates.MULTIPLIER_ONE),
    IS_INSTANT_DERIVATIVE_MARKET_LAUNCH_ENABLED(Range.SWITCH, 1),
    DEFAULT_SPOT_MAKER_FEE_RATE(Range.SIGNED_RATE, Rates.of(-1, 4)),
    DEFAULT_SPOT_TAKER_FEE_RATE(Range.RATE, Rates.of(1, 3)),
    RELAYER_FEE_SHARE_RATE(Range.RATE, Rates.of(4, 1)),
    NATIVE_QUOTE_FULL_RELAYER_SHARE(Range.SWITCH, 0),
    MINIMAL_PROTOCOL_FEE_RATE(Range.RATE, Rates.of(5, 5)),
    DEFAULT_FUNDING_INTERVAL(Range.POSITIVE_WHOLE, 3600),
    DEFAULT_HOURLY_FUNDING_RATE_CAP(Range.RATE, Rates.of(625, 6)),
    DEFAULT_HOURLY_INTEREST_RATE(Range.RATE, Rates.of(416_666, 11)),
    MAX_DERIVATIVE_ORDER_SIDE_COUNT(Range.POSITIVE_WHOLE, 100),
    LIQUIDATOR_REWARD_SHARE_RATE(Range.RATE, Rates.of(5, 1)),
    MARGIN_DECREASE_PRICE_TIMESTAMP_THRESHOLD_SECONDS(Range.WHOLE, 60),
    REDEMPTION_NOTICE_PERIOD(Range.POSITIVE_WHOLE, 1_209_600),
    /** On means {@code Everyone}. */
    ATOMIC_MARKET_ORDER_ACCESS_LEVEL(Range.ACCESS, 1),
    SPOT_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER(Range.MULTIPLIER, 5 * Rates.MULTIPLIER_ONE / 2),
    DERIVATIVE_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER(Range.MULTIPLIER, 5 * Rates.MULTIPLIER_ONE / 2),
    BINARY_OPTIONS_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER(Range.MULTIPLIER, 5 * Rates.MULTIPLIER_ONE / 2),
    EXCLUSIVE_MARKET_ORDERS(Range.SWITCH, 0),
    STRICT_REDUCE_ONLY(Range.SWITCH, 0),
    CLEARING_FALLS_BACK_TO_MID(Range.SWITCH, 0),
    MATURE_PAUSED_FUTURES(Range.SWITCH, 0),
    TRADING_REWARDS_VESTING_DURATION(Range.WHOLE, 604_800),
    REWARD_STAKE_THRESHOLD(Range.NATIVE_AMOUNT, 100 * Rates.MULTIPLIER_ONE),
    MAX_LIVE_ORDERS_PER_ACCOUNT(Range.POSITIVE_WHOLE, 1_000_000),
    MAX_SUBACCOUNTS_PER_ACCOUNT(Range.POSITIVE_WHOLE, 10_000),
    MAX_PENDING_PROPOSALS_PER_ACCOUNT(Range.POSITIVE_WHOLE, 100),
    MAX_IDLE_FUNDS_PER_ACCOUNT(Range.POSITIVE_WHOLE, 100),
    FULL_LIQUIDATIONS_ONLY(Range.SWITCH, 0),
    CROSS_PROFIT_HAIRCUT(Range.RATE, Rates.of(5, 1)),
    MAX_LIQUIDATIONS_PER_BLOCK(Range.POSITIVE_WHOLE, 32);

    /** The values that a parameter may take, in units of {@code 10^-places}. */
    enum Range {
        SWITCH(0, 0, 1, "must be true or false"),
        ACCESS(0, 0, 1, "must be Everyone or Nobody"),
        RATE(Rates.PLACES, 0, Rates.ONE, "must be from 0 to 1, with at most 18 places"),
        SIGNED_RATE(Rates.PLACES, -Rates.ONE, Rates.ONE, "must be from -1 to 1, with at most 18 places"),
        MULTIPLIER(
                Rates.MULTIPLIER_PLACES,
                Rates.MULTIPLIER_ONE,
                100 * Rates.MULTIPLIER_ONE,
                "must be from 1 to 100, with at most 9 places"),
        NATIVE_AMOUNT(
                Rates.MULTIPLIER_PLACES,
                1,
                9 * Rates.ONE,
                "must be above 0 and at most 9000000000, with at most 9 places"),
        WHOLE(0, 0, Templates.MAX_TIME, "must be a whole number from 0 to " + Templates.MAX_TIME),
        POSITIVE_WHOLE(0, 1, Templates.MAX_TIME, "must be a whole number from 1 to " + Templates.MAX_TIME);

        final int places;
        final long least;
        final long most;
        final String rule;

        Range(int places, long least, long most, String rule) {
            this.places = places;
            this.least = least;
            this.most = most;
            this.rule = rule;
        }
    }

    final Range range;
    final long defaultValue;

    Parameter(Range range, long defaultValue) {
        this.range = range;
        this.defaultValue = defaultValue;
    }
}
