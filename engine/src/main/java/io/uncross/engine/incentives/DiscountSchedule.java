package io.uncross.engine.incentives;

import io.uncross.engine.command.Command;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.Basis;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import java.util.List;
import java.util.Set;

/** A schedule of fee discounts. The listed tiers count from 1; tier 0 has no discount. */
record DiscountSchedule(
        long bucketCount, long bucketDuration, EligibleMarkets markets, boolean qualifiedOnly, List<Tier> tiers) {

    /** The two conditions are in whole native denom and whole quote. */
    record Tier(long makerDiscount, long takerDiscount, FixedPoint stake, FixedPoint activity) {
        boolean isBelow(Tier other) {
            return makerDiscount < other.makerDiscount
                    || takerDiscount < other.takerDiscount
                    || stake.isBelow(other.stake)
                    || activity.isBelow(other.activity);
        }
    }

    /** A command's schedule, as it was sent. */
    static DiscountSchedule of(SetFeeDiscountScheduleDecoder command) {
        List<String> denoms = Command.listOf(command.quoteDenoms(), entry -> entry.denom());
        List<String> disqualified = Command.listOf(command.disqualifiedMarkets(), entry -> entry.ticker());
        return new DiscountSchedule(
                command.bucketCount(),
                command.bucketDuration(),
                new EligibleMarkets(denoms, disqualified, command.basis() == Basis.FEES_PAID),
                command.qualifiedMarketsOnly() == OptionalBool.TRUE,
                Command.listOf(command.tiers(), DiscountSchedule::tier));
    }

    long topTakerDiscount() {
        return tiers.get(tiers.size() - 1).takerDiscount;
    }

    /** Whether the buckets of that schedule mean the same under this one. */
    boolean continues(DiscountSchedule earlier) {
        return bucketCount == earlier.bucketCount
                && bucketDuration == earlier.bucketDuration
                && markets.byFeesPaid() == earlier.markets.byFeesPaid()
                && Set.copyOf(markets.quoteDenoms()).equals(Set.copyOf(earlier.markets.quoteDenoms()));
    }

    void write(StateWriter out) {
        markets.write(out.putLong(bucketCount).putLong(bucketDuration));
        out.putBoolean(qualifiedOnly)
                .putAll(
                        tiers,
                        tier -> out.putLong(tier.makerDiscount)
                                .putLong(tier.takerDiscount)
                                .putFixedPoint(tier.stake)
                                .putFixedPoint(tier.activity));
    }

    static DiscountSchedule read(StateReader in) {
        return new DiscountSchedule(
                in.getLong(),
                in.getLong(),
                EligibleMarkets.read(in),
                in.getBoolean(),
                in.getList(() -> new Tier(in.getLong(), in.getLong(), in.getFixedPoint(), in.getFixedPoint())));
    }

    private static Tier tier(SetFeeDiscountScheduleDecoder.TiersDecoder tier) {
        return new Tier(
                Decimal.of(tier.makerDiscount()).asRate(),
                Decimal.of(tier.takerDiscount()).asRate(),
                Decimal.of(tier.stake()).toFixedPoint(0),
                Decimal.of(tier.activity()).toFixedPoint(0));
    }
}
