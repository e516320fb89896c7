package io.uncross.engine.derivatives;

import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;

/** Writes the fields of a market update that only a derivative market has. */
final class DerivativeMarketFields {
    private DerivativeMarketFields() {}

    /** Whether the market uses a feature that version 0 of the update has no field for. */
    static boolean needVersion1(DerivativeMarket market) {
        return market.maxPriceAge > 0
                || !market.riskSettings.equals(RiskSettings.DEFAULT)
                || market.funding.isFromBook();
    }

    static void write(DerivativeMarket market, MarketUpdateV1Encoder update) {
        if (needVersion1(market)) {
            update.maxPriceAge(
                    market.maxPriceAge > 0 ? market.maxPriceAge : MarketUpdateV1Encoder.maxPriceAgeNullValue());
            market.funding.describeImpactNotional(update.fundingImpactNotional());
            market.riskSettings.describe(update);
        }
        update.oracleBase(market.feed.base).oracleQuote(market.feed.quote);
        if (market.isBinary()) {
            update.settlementTime(market.maturity.settlementTime());
        } else {
            Decimals.put(update.initialMarginRatio(), market.ratios.initial(), Rates.PLACES);
            Decimals.put(update.maintenanceMarginRatio(), market.ratios.maintenance(), Rates.PLACES);
            Decimals.put(update.reduceMarginRatio(), market.ratios.reduce(), Rates.PLACES);
        }
        if (market.kind == MarketKind.PERPETUAL) {
            Decimals.put(update.hourlyInterestRate(), market.funding.interestRate(), Rates.PLACES);
            Decimals.put(update.hourlyFundingRateCap(), market.funding.cap(), Rates.PLACES);
        } else {
            update.expiry(market.maturity.expiry());
        }
    }
}
