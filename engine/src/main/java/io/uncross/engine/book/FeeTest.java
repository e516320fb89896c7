package io.uncross.engine.book;

import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;

/** The margin that fee rates must leave the venue on a trade between a maker and a taker. */
public final class FeeTest {
    private FeeTest() {}

    /** The discount is the taker discount of the top tier: a rebate must be paid from the least taker fee. */
    public static boolean passes(Terms terms, boolean nativeQuote, long topDiscount, Parameters parameters) {
        long maker = terms.makerRate();
        long taker = terms.takerRate();
        long venueShare = Rates.ONE - terms.relayerShare();
        if (maker > taker) {
            return false;
        }
        if (nativeQuote && venueShare == 0 && parameters.isOn(Parameter.NATIVE_QUOTE_FULL_RELAYER_SHARE)) {
            return maker >= 0;
        }
        Exact kept = maker >= 0
                ? new Exact().set(maker + taker).times(venueShare)
                : new Exact()
                        .set(taker)
                        .times(Rates.ONE - topDiscount)
                        .times(venueShare)
                        .add(maker);
        return kept.floor() >= parameters.get(Parameter.MINIMAL_PROTOCOL_FEE_RATE);
    }
}
