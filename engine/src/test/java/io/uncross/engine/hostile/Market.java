package io.uncross.engine.hostile;

import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** A market as {@code state} shows it. Its terms go by the names that commands give them. */
record Market(
        String ticker,
        MarketKind kind,
        MarketStatus status,
        String base,
        String quote,
        String oracleBase,
        String oracleQuote,
        long expiry,
        Map<String, BigDecimal> terms) {

    static Market of(MarketUpdateDecoder row) {
        Map<String, BigDecimal> terms = new HashMap<>();
        terms.put("maker_fee_rate", Numbers.of(row.makerFeeRate()));
        terms.put("taker_fee_rate", Numbers.of(row.takerFeeRate()));
        terms.put("relayer_fee_share_rate", Numbers.of(row.relayerFeeShareRate()));
        terms.put("min_price_tick_size", Numbers.of(row.minPriceTickSize()));
        terms.put("min_quantity_tick_size", Numbers.of(row.minQuantityTickSize()));
        terms.put("min_notional", Numbers.of(row.minNotional()));
        terms.put("initial_margin_ratio", Numbers.orZero(row.initialMarginRatio()));
        terms.put("maintenance_margin_ratio", Numbers.orZero(row.maintenanceMarginRatio()));
        terms.put("reduce_margin_ratio", Numbers.orZero(row.reduceMarginRatio()));
        terms.put("hourly_interest_rate", Numbers.orZero(row.hourlyInterestRate()));
        terms.put("hourly_funding_rate_cap", Numbers.orZero(row.hourlyFundingRateCap()));
        return new Market(
                row.ticker(),
                row.kind(),
                row.status(),
                row.baseDenom(),
                row.quoteDenom(),
                row.oracleBase(),
                row.oracleQuote(),
                row.expiry() == MarketUpdateDecoder.expiryNullValue() ? 0 : row.expiry(),
                terms);
    }

    boolean isSpot() {
        return kind == MarketKind.SPOT;
    }

    boolean isBinary() {
        return kind == MarketKind.BINARY_OPTION;
    }

    /** A perpetual or an expiry future. */
    boolean isLeveraged() {
        return !isSpot() && !isBinary();
    }

    boolean isActive() {
        return status == MarketStatus.ACTIVE;
    }

    /** The word for its kind in the names of order commands. */
    String opKind() {
        return isSpot() ? "spot" : isBinary() ? "binary_options" : "derivative";
    }

    Feed feed() {
        return new Feed(oracleBase, oracleQuote);
    }

    Contract contract() {
        return new Contract(ticker, quote, feed(), expiry);
    }

    BigDecimal priceTick() {
        return terms.get("min_price_tick_size");
    }

    BigDecimal quantityTick() {
        return terms.get("min_quantity_tick_size");
    }

    BigDecimal takerRate() {
        return terms.get("taker_fee_rate");
    }
}
