package io.uncross.client;

import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.ReferencePriceDecoder;
import io.uncross.protocol.sbe.TradingMode;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has set for a market: its trading mode and its limits. A limit that is not set is empty.
 *
 * @param until when the call ends, in Unix seconds, if the market is in one
 * @param referencePrice the anchor of the price band in a market that has no mark price
 */
public record MarketRestrictions(
        TradingMode mode,
        OptionalLong until,
        Optional<BigDecimal> priceBand,
        Optional<BigDecimal> referencePrice,
        Optional<BigDecimal> maxOrderQuantity,
        Optional<BigDecimal> maxOrderNotional,
        Optional<BigDecimal> maxPosition,
        Optional<BigDecimal> maxOpenInterest) {
    /** @param moved the reference price, if trades have moved it since the terms came */
    static MarketRestrictions of(MarketUpdateV1Decoder terms, @Nullable ReferencePriceDecoder moved) {
        TradingMode mode = terms.tradingMode();
        return new MarketRestrictions(
                mode == TradingMode.NONE || mode == TradingMode.NULL_VAL ? TradingMode.OPEN : mode,
                mode == TradingMode.CALL ? OptionalLong.of(terms.until()) : OptionalLong.empty(),
                limit(terms.priceBand()),
                moved == null ? limit(terms.referencePrice()) : Optional.of(BigDecimals.of(moved.price())),
                limit(terms.maxOrderQuantity()),
                limit(terms.maxOrderNotional()),
                limit(terms.maxPosition()),
                limit(terms.maxOpenInterest()));
    }

    private static Optional<BigDecimal> limit(@Nullable OptionalDecimalDecoder field) {
        return Optional.ofNullable(BigDecimals.orNull(field));
    }
}
