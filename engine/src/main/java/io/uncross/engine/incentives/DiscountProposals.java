package io.uncross.engine.incentives;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_DISCOUNT_SCHEDULE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;

import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The proposal that replaces the schedule of fee discounts. */
public final class DiscountProposals {
    private final FeeDiscounts discounts;
    private final Denoms denoms;
    private final MarketRegistry markets;
    private final Parameters parameters;
    private final Refusal refusal;
    private final Function<ListedMarket, MarketParams> upcomingParams;

    public DiscountProposals(
            FeeDiscounts discounts,
            Denoms denoms,
            MarketRegistry markets,
            Parameters parameters,
            Refusal refusal,
            Function<ListedMarket, MarketParams> upcomingParams) {
        this.discounts = discounts;
        this.denoms = denoms;
        this.markets = markets;
        this.parameters = parameters;
        this.refusal = refusal;
        this.upcomingParams = upcomingParams;
    }

    /** Checks a {@code set_fee_discount_schedule}, and returns its effect. */
    public @Nullable Runnable planSchedule(Command command) {
        SetFeeDiscountScheduleDecoder sent = command.as(new SetFeeDiscountScheduleDecoder());
        DiscountSchedule next = DiscountSchedule.of(sent);
        boolean passes = checkForm(next, sent)
                && refusal.checkOperator(command)
                && next.markets().checkRegistered(denoms)
                && refusal.check(
                        markets.all().stream().allMatch(market -> canPayRebate(market, next)),
                        INVALID_FEE_RATES,
                        "tiers",
                        "must leave each market enough of its taker fee to pay its maker rebate");
        return passes ? () -> discounts.adopt(next) : null;
    }

    private boolean checkForm(DiscountSchedule next, SetFeeDiscountScheduleDecoder sent) {
        List<DiscountSchedule.Tier> tiers = next.tiers();
        return check(next.bucketCount() >= 2, "bucket_count", "must be at least 2")
                && check(next.bucketDuration() >= 10, "bucket_duration", "must be at least 10")
                && check(
                        next.bucketCount() <= Templates.MAX_TIME / next.bucketDuration(),
                        "bucket_count",
                        "times bucket_duration must be under 8000 years")
                && check(
                        EligibleMarkets.isDistinct(next.markets().quoteDenoms()),
                        "quote_denoms",
                        "must not name a denom twice")
                && check(
                        sent.qualifiedMarketsOnly() != OptionalBool.UNRECOGNISED,
                        "qualified_markets_only",
                        "must be true or false")
                && next.markets().checkForm(sent.basis(), INVALID_DISCOUNT_SCHEDULE, refusal)
                && tiers.stream().allMatch(this::checkTier)
                && check(!tiers.isEmpty(), "tiers", "must not be empty")
                && check(
                        IntStream.range(1, tiers.size())
                                .noneMatch(i -> tiers.get(i).isBelow(tiers.get(i - 1))),
                        "tiers",
                        "must not have a value below that of the tier before");
    }

    private boolean checkTier(DiscountSchedule.Tier tier) {
        return check(
                        tier.makerDiscount() >= 0 && tier.makerDiscount() <= Rates.ONE,
                        "maker_discount",
                        "must be from 0 to 1")
                && check(
                        tier.takerDiscount() >= 0 && tier.takerDiscount() <= Rates.ONE,
                        "taker_discount",
                        "must be from 0 to 1")
                && check(tier.stake().ceil() > 0, "stake", "must be above 0")
                && check(tier.activity().ceil() > 0, "activity", "must be above 0");
    }

    /** The schedule acts at once, so it must suit the rates of this block as well as those that an update will bring. */
    private boolean canPayRebate(ListedMarket market, DiscountSchedule next) {
        return (next.qualifiedOnly() && !next.markets().covers(market))
                || Stream.of(market.params(), upcomingParams.apply(market))
                        .allMatch(params -> params.makerRate() >= 0
                                || FeeRateValidator.passes(
                                        params,
                                        denoms.isNative(market.quote.name),
                                        next.topTakerDiscount(),
                                        parameters));
    }

    private boolean check(boolean holds, String field, String rule) {
        return refusal.check(holds, INVALID_DISCOUNT_SCHEDULE, field, rule);
    }
}
