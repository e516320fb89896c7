package io.uncross.engine.incentives;

import io.uncross.engine.market.MarketParams;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;

/** The margin that fee rates must leave the venue on a trade between a maker and a taker. */
public final class FeeRateValidator {
    private FeeRateValidator() {}

    /** The discount is the taker discount of the top tier: a rebate must be paid from the least taker fee. */
    public static boolean passes(MarketParams params, boolean nativeQuote, long topDiscount, Parameters parameters) {
        long maker = params.makerRate();
        long taker = params.takerRate();
        long venueShare = Rates.ONE - params.relayerShare();
        if (maker > taker) {
            return false;
        }
        if (nativeQuote && venueShare == 0 && parameters.isOn(Parameter.NATIVE_QUOTE_FULL_RELAYER_SHARE)) {
            return maker >= 0;
        }
        return keptByVenue(params, topDiscount) >= parameters.get(Parameter.MINIMAL_PROTOCOL_FEE_RATE);
    }

    /** The rate that is left of a trade's two fees after the relayer's share, and after any rebate. */
    public static long keptByVenue(MarketParams params, long topDiscount) {
        long venueShare = Rates.ONE - params.relayerShare();
        FixedPoint kept = params.makerRate() >= 0
                ? new FixedPoint().set(params.makerRate() + params.takerRate()).times(venueShare)
                : new FixedPoint()
                        .set(params.takerRate())
                        .times(Rates.ONE - topDiscount)
                        .times(venueShare)
                        .add(params.makerRate());
        return kept.floor();
    }
}
