package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DISCOUNT_SCHEDULE;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import java.util.List;
import java.util.Set;

/** A schedule of fee discounts. The listed tiers count from 1; tier 0 has no discount. */
record DiscountSchedule(
        long bucketCount, long bucketDuration, Qualification markets, boolean qualifiedOnly, List<Tier> tiers) {

    /** The two conditions are in whole native denom and whole quote. */
    record Tier(long makerDiscount, long takerDiscount, Exact stake, Exact activity) {
        boolean isBelow(Tier other) {
            return makerDiscount < other.makerDiscount
                    || takerDiscount < other.takerDiscount
                    || stake.isBelow(other.stake)
                    || activity.isBelow(other.activity);
        }
    }

    /** Reads a command's schedule, and checks its form. */
    static DiscountSchedule of(SetFeeDiscountScheduleDecoder command) {
        List<String> denoms = Qualification.listOf(command.quoteDenoms(), entry -> entry.denom());
        List<String> disqualified = Qualification.listOf(command.disqualifiedMarkets(), entry -> entry.ticker());
        long count = command.bucketCount();
        long duration = command.bucketDuration();
        check(count >= 2, "bucket_count", "must be at least 2");
        check(duration >= 10, "bucket_duration", "must be at least 10");
        check(count <= Templates.MAX_TIME / duration, "bucket_count", "times bucket_duration must be under 8000 years");
        check(Qualification.isDistinct(denoms), "quote_denoms", "must not name a denom twice");
        check(
                command.qualifiedMarketsOnly() != OptionalBool.UNRECOGNISED,
                "qualified_markets_only",
                "must be true or false");
        Qualification markets = Qualification.of(denoms, disqualified, command.basis(), INVALID_DISCOUNT_SCHEDULE);
        List<Tier> tiers = Qualification.listOf(command.tiers(), DiscountSchedule::tier);
        check(!tiers.isEmpty(), "tiers", "must not be empty");
        for (int i = 1; i < tiers.size(); i++) {
            check(
                    !tiers.get(i).isBelow(tiers.get(i - 1)),
                    "tiers",
                    "must not have a value below that of the tier before");
        }
        return new DiscountSchedule(
                count, duration, markets, command.qualifiedMarketsOnly() == OptionalBool.TRUE, tiers);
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
                                .putExact(tier.stake)
                                .putExact(tier.activity));
    }

    static DiscountSchedule read(StateReader in) {
        return new DiscountSchedule(
                in.getLong(),
                in.getLong(),
                Qualification.read(in),
                in.getBoolean(),
                in.getList(() -> new Tier(in.getLong(), in.getLong(), in.getExact(), in.getExact())));
    }

    private static Tier tier(SetFeeDiscountScheduleDecoder.TiersDecoder tier) {
        long maker = Decimal.of(tier.makerDiscount()).asRate();
        long taker = Decimal.of(tier.takerDiscount()).asRate();
        check(maker >= 0 && maker <= Rates.ONE, "maker_discount", "must be from 0 to 1");
        check(taker >= 0 && taker <= Rates.ONE, "taker_discount", "must be from 0 to 1");
        check(tier.stake().mantissa() > 0, "stake", "must be above 0");
        check(tier.activity().mantissa() > 0, "activity", "must be above 0");
        return new Tier(
                maker,
                taker,
                Decimal.of(tier.stake()).toExact(0),
                Decimal.of(tier.activity()).toExact(0));
    }

    private static void check(boolean holds, String field, String rule) {
        require(holds, INVALID_DISCOUNT_SCHEDULE, field, rule);
    }
}
