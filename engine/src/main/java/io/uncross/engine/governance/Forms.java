package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.BELOW_MIN_NOTIONAL;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN_RATIOS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_TICK_SIZE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.accounts.Names;
import io.uncross.engine.book.Terms;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Limits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.oracle.Feeds;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.TickFieldsDecoder;
import java.util.Objects;

/** The checks of form that launches and updates share. */
final class Forms {
    private static final int FINEST_PRICE_TICK = -16;
    private static final int COARSEST_PRICE_TICK = 9;
    private static final int FINEST_QUANTITY_TICK = -18;
    private static final int COARSEST_QUANTITY_TICK = 12;
    private static final long LEAST_MARGIN_RATIO = Rates.of(5, 3);

    /** The sizes of a launch. */
    record Ticks(int price, int quantity, Decimal minNotional) {
        Terms terms(long makerRate, long takerRate, long relayerShare) {
            return new Terms(makerRate, takerRate, relayerShare, price, quantity, minNotional, MarketStatus.ACTIVE);
        }
    }

    private Forms() {}

    static void ticker(String ticker) {
        Names.requireLength(ticker, Limits.TICKER_BYTES, INVALID_COMMAND, "ticker");
    }

    static Ticks ticks(TickFieldsDecoder ticks) {
        return new Ticks(
                priceTick(Decimal.of(ticks.minPriceTickSize())),
                quantityTick(Decimal.of(ticks.minQuantityTickSize())),
                minNotional(Objects.requireNonNullElse(Decimal.of(ticks.minNotional()), Decimal.ZERO)));
    }

    static int priceTick(Decimal tick) {
        return exponentOf(tick, FINEST_PRICE_TICK, COARSEST_PRICE_TICK, "min_price_tick_size");
    }

    static int quantityTick(Decimal tick) {
        return exponentOf(tick, FINEST_QUANTITY_TICK, COARSEST_QUANTITY_TICK, "min_quantity_tick_size");
    }

    static Decimal minNotional(Decimal amount) {
        require(!amount.isNegative(), BELOW_MIN_NOTIONAL, "min_notional", "must not be negative");
        require(!amount.toExact(0).isSaturated(), LIMIT_EXCEEDED, "min_notional", "must have at most 18 digits");
        return amount;
    }

    static long makerRate(Decimal rate) {
        return within(rate, -Rates.ONE, Rates.ONE, INVALID_FEE_RATES, "maker_fee_rate", "must be from -1 to 1");
    }

    static long takerRate(Decimal rate) {
        return within(rate, 0, Rates.ONE, INVALID_FEE_RATES, "taker_fee_rate", "must be from 0 to 1");
    }

    static long marginRatio(Decimal ratio, String field) {
        return within(
                ratio,
                LEAST_MARGIN_RATIO,
                Rates.ONE - 1,
                INVALID_MARGIN_RATIOS,
                field,
                "must be from 0.005 up to, but not at, 1");
    }

    static long within(Decimal value, long least, long most, ErrorCode error, String field, String rule) {
        long rate = value.asRate();
        require(rate >= least && rate <= most, error, field, rule + ", with at most 18 places");
        return rate;
    }

    static void ratesInOrder(long makerRate, long takerRate) {
        require(
                makerRate <= takerRate,
                INVALID_FEE_RATES,
                "maker_fee_rate",
                "must be at most the taker rate",
                takerRate,
                Rates.PLACES);
    }

    static MarginRatios ratiosInOrder(MarginRatios ratios) {
        require(
                ratios.maintenance() < ratios.initial(),
                INVALID_MARGIN_RATIOS,
                "maintenance_margin_ratio",
                "must be below the initial ratio",
                ratios.initial(),
                Rates.PLACES);
        require(
                ratios.initial() <= ratios.reduce(),
                INVALID_MARGIN_RATIOS,
                "initial_margin_ratio",
                "must be at most the reduce ratio",
                ratios.reduce(),
                Rates.PLACES);
        return ratios;
    }

    static void feed(String base, String quote) {
        Feeds.requirePair(base, quote, "oracle_base", "oracle_quote");
        require(!base.equals(quote), INVALID_ORACLE, "oracle_quote", "must differ from oracle_base");
    }

    /** Whether a market of this scale can represent these ticks. A price needs a place below its tick, for means. */
    static void ticksFit(Terms terms, int priceDecimals, int quantityDecimals) {
        int price = terms.priceTick() + priceDecimals;
        int quantity = terms.quantityTick() + quantityDecimals;
        require(
                price >= 1,
                INVALID_TICK_SIZE,
                "min_price_tick_size",
                "must be no finer than this market's scale allows",
                10,
                priceDecimals);
        require(
                price <= Decimals.MAX_PLACES,
                INVALID_TICK_SIZE,
                "min_price_tick_size",
                "must fit the market's numbers, which go up to",
                Limits.SUPPLY,
                priceDecimals);
        require(
                quantity >= 0,
                INVALID_TICK_SIZE,
                "min_quantity_tick_size",
                "must be no finer than the unit of what is traded",
                1,
                quantityDecimals);
        require(
                quantity <= Decimals.MAX_PLACES,
                INVALID_TICK_SIZE,
                "min_quantity_tick_size",
                "must fit the market's numbers (a base denom with fewer decimals would hold more), which go up to",
                Limits.SUPPLY,
                quantityDecimals);
    }

    private static int exponentOf(Decimal tick, int least, int most, String field) {
        boolean valid = tick.mantissa() == 1 && tick.exponent() >= least && tick.exponent() <= most;
        require(valid, INVALID_TICK_SIZE, field, "must be a power of ten from 1e" + least + " to 1e" + most);
        return tick.exponent();
    }
}
