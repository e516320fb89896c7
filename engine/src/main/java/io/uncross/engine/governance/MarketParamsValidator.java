package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.BELOW_MIN_NOTIONAL;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FUNDING_PARAMS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN_RATIOS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PARAMS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_TICK_SIZE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.MarginRatios;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.TickFieldsDecoder;
import org.jspecify.annotations.Nullable;

/** The checks of form that launches and updates share. A value that is left out, and so is null, passes. */
public final class MarketParamsValidator {
    private static final int FINEST_PRICE_TICK = -16;
    private static final int COARSEST_PRICE_TICK = 9;
    private static final int FINEST_QUANTITY_TICK = -18;
    private static final int COARSEST_QUANTITY_TICK = 12;
    private static final long LEAST_MARGIN_RATIO = Rates.of(5, 3);
    private static final long MOST_INTEREST = Rates.of(1, 2);
    private static final long MOST_FUNDING_CAP = Rates.of(3, 2);

    private final OracleFeeds feeds;
    private final Refusal refusal;

    public MarketParamsValidator(OracleFeeds feeds, Refusal refusal) {
        this.feeds = feeds;
        this.refusal = refusal;
    }

    boolean checkTicker(String ticker) {
        return refusal.checkLength(ticker, NumericLimits.TICKER_BYTES, INVALID_COMMAND, "ticker");
    }

    boolean checkDenomName(String name, String field) {
        return refusal.checkLength(name, NumericLimits.NAME_BYTES, INVALID_DENOM, field);
    }

    boolean checkSizes(TickFieldsDecoder ticks) {
        return checkSizes(
                Decimal.of(ticks.minPriceTickSize()),
                Decimal.of(ticks.minQuantityTickSize()),
                Decimal.of(ticks.minNotional()));
    }

    boolean checkSizes(@Nullable Decimal priceTick, @Nullable Decimal quantityTick, @Nullable Decimal minNotional) {
        return checkTick(priceTick, FINEST_PRICE_TICK, COARSEST_PRICE_TICK, "min_price_tick_size")
                && checkTick(quantityTick, FINEST_QUANTITY_TICK, COARSEST_QUANTITY_TICK, "min_quantity_tick_size")
                && (minNotional == null || checkMinNotional(minNotional));
    }

    boolean checkFeeRates(@Nullable Decimal maker, @Nullable Decimal taker) {
        return checkRate(maker, -Rates.ONE, Rates.ONE, INVALID_FEE_RATES, "maker_fee_rate", "must be from -1 to 1")
                && checkRate(taker, 0, Rates.ONE, INVALID_FEE_RATES, "taker_fee_rate", "must be from 0 to 1");
    }

    boolean checkRelayerShare(@Nullable Decimal share) {
        return checkRate(share, 0, Rates.ONE, INVALID_FEE_RATES, "relayer_fee_share_rate", "must be from 0 to 1");
    }

    boolean checkMarginRatios(@Nullable Decimal initial, @Nullable Decimal maintenance, @Nullable Decimal reduce) {
        return checkMarginRatio(initial, "initial_margin_ratio")
                && checkMarginRatio(maintenance, "maintenance_margin_ratio")
                && checkMarginRatio(reduce, "reduce_margin_ratio");
    }

    boolean checkFundingRates(@Nullable Decimal interest, @Nullable Decimal cap) {
        return checkRate(
                        interest,
                        0,
                        MOST_INTEREST,
                        INVALID_FUNDING_PARAMS,
                        "hourly_interest_rate",
                        "must be from 0 to 0.01")
                && checkRate(
                        cap,
                        1,
                        MOST_FUNDING_CAP,
                        INVALID_FUNDING_PARAMS,
                        "hourly_funding_rate_cap",
                        "must be above 0 and at most 0.03");
    }

    boolean checkImpactNotional(@Nullable Decimal notional) {
        return notional == null
                || refusal.check(
                        !notional.isNegative()
                                && notional.exponent() >= -Decimals.MAX_PLACES
                                && !notional.toFixedPoint(0).isSaturated(),
                        INVALID_FUNDING_PARAMS,
                        "funding_impact_notional",
                        "must not be negative, and have at most 18 digits and 18 places");
    }

    boolean checkLiquidationFeeRate(@Nullable Decimal rate) {
        return checkRate(rate, 0, Rates.of(1, 1), INVALID_FEE_RATES, "liquidation_fee_rate", "must be from 0 to 0.1");
    }

    boolean checkMaxPriceAge(@Nullable Decimal seconds) {
        return seconds == null
                || refusal.check(
                        seconds.scaled(0) >= 0 && seconds.scaled(0) <= Templates.MAX_TIME,
                        INVALID_PARAMS,
                        "max_price_age",
                        "must be a whole number of seconds from 0 to",
                        Templates.MAX_TIME,
                        0);
    }

    boolean checkStatus(MarketStatus status) {
        return refusal.check(
                status != MarketStatus.UNRECOGNISED,
                INVALID_MARKET_STATUS,
                "status",
                "must be active, paused, demolished or expired");
    }

    boolean checkFeeRateOrder(long makerRate, long takerRate) {
        return refusal.check(
                makerRate <= takerRate,
                INVALID_FEE_RATES,
                "maker_fee_rate",
                "must be at most the taker rate",
                takerRate,
                Rates.PLACES);
    }

    boolean checkMarginRatioOrder(MarginRatios ratios) {
        return refusal.check(
                        ratios.maintenance() < ratios.initial(),
                        INVALID_MARGIN_RATIOS,
                        "maintenance_margin_ratio",
                        "must be below the initial ratio",
                        ratios.initial(),
                        Rates.PLACES)
                && refusal.check(
                        ratios.initial() <= ratios.reduce(),
                        INVALID_MARGIN_RATIOS,
                        "initial_margin_ratio",
                        "must be at most the reduce ratio",
                        ratios.reduce(),
                        Rates.PLACES);
    }

    boolean checkFeedNames(String base, String quote) {
        return feeds.checkSymbols(base, quote, "oracle_base", "oracle_quote")
                && refusal.check(!base.equals(quote), INVALID_ORACLE, "oracle_quote", "must differ from oracle_base");
    }

    /** A market of this scale can represent these ticks. A price needs a place below its tick, for means. */
    boolean checkTicksFit(MarketParams params, int priceDecimals, int quantityDecimals) {
        int price = params.priceTick() + priceDecimals;
        int quantity = params.quantityTick() + quantityDecimals;
        return refusal.check(
                        price >= 1,
                        INVALID_TICK_SIZE,
                        "min_price_tick_size",
                        "must be no finer than this market's scale allows",
                        10,
                        priceDecimals)
                && refusal.check(
                        price <= Decimals.MAX_PLACES,
                        INVALID_TICK_SIZE,
                        "min_price_tick_size",
                        "must fit the market's numbers, which go up to",
                        NumericLimits.SUPPLY,
                        priceDecimals)
                && refusal.check(
                        quantity >= 0,
                        INVALID_TICK_SIZE,
                        "min_quantity_tick_size",
                        "must be no finer than the unit of what is traded",
                        1,
                        quantityDecimals)
                && refusal.check(
                        quantity <= Decimals.MAX_PLACES,
                        INVALID_TICK_SIZE,
                        "min_quantity_tick_size",
                        "must fit the market's numbers (a base denom with fewer decimals would hold more), which go up to",
                        NumericLimits.SUPPLY,
                        quantityDecimals);
    }

    private boolean checkMinNotional(Decimal amount) {
        return refusal.check(!amount.isNegative(), BELOW_MIN_NOTIONAL, "min_notional", "must not be negative")
                && refusal.check(
                        !amount.toFixedPoint(0).isSaturated(),
                        LIMIT_EXCEEDED,
                        "min_notional",
                        "must have at most 18 digits");
    }

    private boolean checkMarginRatio(@Nullable Decimal ratio, String field) {
        return checkRate(
                ratio,
                LEAST_MARGIN_RATIO,
                Rates.ONE - 1,
                INVALID_MARGIN_RATIOS,
                field,
                "must be from 0.005 up to, but not at, 1");
    }

    private boolean checkRate(
            @Nullable Decimal rate, long least, long most, ErrorCode error, String field, String rule) {
        return rate == null
                || (rate.asRate() >= least && rate.asRate() <= most)
                || refusal.because(error, field, rule + ", with at most 18 places");
    }

    private boolean checkTick(@Nullable Decimal tick, int least, int most, String field) {
        return tick == null
                || (tick.mantissa() == 1 && tick.exponent() >= least && tick.exponent() <= most)
                || refusal.because(
                        INVALID_TICK_SIZE, field, "must be a power of ten from 1e" + least + " to 1e" + most);
    }
}
