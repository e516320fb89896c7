package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.FeeTest;
import io.uncross.engine.book.Market;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.ActivityRowEncoder;
import io.uncross.protocol.sbe.DiscountScheduleUpdateEncoder;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import io.uncross.protocol.sbe.TierRowEncoder;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Fee discounts: the schedule in force, and each account's tier under it. */
public final class Discounts {
    private final Core core;
    private final Standings standings;
    private final Stakes stakes;
    private final Buckets buckets = new Buckets();

    /** The accounts that have placed an order in a qualified market in this block. */
    private final IntArrayList placers = new IntArrayList();

    private boolean[] isPlacer = new boolean[0];

    private final Exact scratch = new Exact();
    private @Nullable DiscountSchedule schedule;

    Discounts(Core core, Standings standings, Stakes stakes) {
        this.core = core;
        this.standings = standings;
        this.stakes = stakes;
    }

    /** Checks a {@code set_fee_discount_schedule}, and returns its effect. */
    public Runnable planSchedule(Command command) {
        DiscountSchedule next = DiscountSchedule.of(command.as(new SetFeeDiscountScheduleDecoder()));
        command.requireOperator();
        next.markets().requireRegistered(core.denoms);
        for (Market market : core.markets.all()) {
            if (market.makerRate < 0 && (!next.qualifiedOnly() || next.markets().covers(market))) {
                boolean nativeQuote = core.denoms.isNative(market.quote.name);
                require(
                        FeeTest.passes(market.terms(), nativeQuote, next.topTakerDiscount(), core.parameters),
                        INVALID_FEE_RATES,
                        "tiers",
                        "must leave each market enough of its taker fee to pay its maker rebate");
            }
        }
        return () -> adopt(next);
    }

    /** The taker discount of the top tier, which the fee test must allow for. */
    public long topTakerDiscount() {
        return schedule == null ? 0 : schedule.topTakerDiscount();
    }

    /** Notes that an account placed an order, so that the end of the block fixes its tier. */
    public void noteOrder(Market market, int account) {
        if (!market.qualifiesForDiscounts) {
            return;
        }
        if (account >= isPlacer.length) {
            isPlacer = Arrays.copyOf(isPlacer, 2 * account + 1);
        }
        if (!isPlacer[account]) {
            isPlacer[account] = true;
            placers.add(account);
        }
    }

    public void fixTiersOfPlacers() {
        for (int i = 0; i < placers.size(); i++) {
            isPlacer[placers.get(i)] = false;
            fixTier(standings.of(placers.get(i)), requireNonNull(schedule));
        }
        placers.clear();
    }

    /** The share of a fee that an account is let off. Asking changes nothing. */
    long discount(Market market, Account account, boolean maker) {
        DiscountSchedule inForce = schedule;
        if (inForce == null || !appliesIn(market, inForce)) {
            return 0;
        }
        Standing standing = standings.of(account.id);
        int tier = isCached(standing) ? standing.tier : earnedTier(standing, inForce);
        if (tier == 0) {
            return 0;
        }
        DiscountSchedule.Tier terms = inForce.tiers().get(tier - 1);
        return maker ? terms.makerDiscount() : terms.takerDiscount();
    }

    /** A fill fixes its owner's tier unless it earned a rebate, and counts as activity in a qualified market. */
    void noteFill(Market market, Account account, Fee fee) {
        DiscountSchedule inForce = schedule;
        if (inForce == null) {
            return;
        }
        if (!fee.isRebate && appliesIn(market, inForce)) {
            fixTier(standings.of(account.id), inForce);
        }
        boolean byFees = inForce.markets().byFeesPaid();
        if (market.qualifiesForDiscounts && !(byFees && (fee.isRebate || fee.size.isZero()))) {
            buckets.addLater(
                    account.id, scratch.set(byFees ? fee.size : fee.notional).shift(-market.quote.decimals));
        }
    }

    public void addActivity() {
        buckets.addPending();
    }

    public void rollBuckets() {
        Tally pruned = schedule == null ? null : buckets.roll(core.block.now(), schedule);
        for (int slot = 0; pruned != null && slot < pruned.size(); slot++) {
            standings.of(pruned.accountAt(slot)).tier = Standing.NO_TIER;
        }
    }

    void qualify(Market market) {
        market.qualifiesForDiscounts = schedule != null && schedule.markets().covers(market);
    }

    void report(IntPredicate visible) {
        if (schedule == null) {
            return;
        }
        publish(schedule);
        ActivityRowEncoder activityRow = new ActivityRowEncoder();
        for (Buckets.Bucket bucket : buckets.existing) {
            for (int slot = 0; slot < bucket.activity().size(); slot++) {
                int account = bucket.activity().accountAt(slot);
                if (visible.test(account)) {
                    core.events
                            .start(activityRow, account)
                            .start(bucket.start())
                            .account(account);
                    bucket.activity().amountAt(slot).putInto(activityRow.activity());
                }
            }
        }
        TierRowEncoder tierRow = new TierRowEncoder();
        for (Standing standing : standings.all()) {
            int account = standing.account.id;
            if (standing.tier != Standing.NO_TIER && visible.test(account)) {
                core.events
                        .start(tierRow, account)
                        .account(account)
                        .tier(standing.tier)
                        .ttl(standing.tierTtl);
            }
        }
    }

    void write(StateWriter out) {
        buckets.write(out.putOptional(schedule, inForce -> inForce.write(out)));
    }

    void read(StateReader in) {
        schedule = in.getBoolean() ? DiscountSchedule.read(in) : null;
        buckets.read(in);
    }

    private void adopt(DiscountSchedule next) {
        if (schedule == null || !next.continues(schedule)) {
            buckets.restart(core.block.now());
        }
        schedule = next;
        standings.all().forEach(standing -> standing.tier = Standing.NO_TIER);
        core.markets.all().forEach(this::qualify);
        publish(next);
    }

    private void publish(DiscountSchedule inForce) {
        core.events
                .start(new DiscountScheduleUpdateEncoder(), EventSink.PUBLIC)
                .bucketCount(inForce.bucketCount())
                .bucketDuration(inForce.bucketDuration())
                .currentBucket(buckets.current)
                .firstCycleOver(Events.bool(buckets.firstCycleOver));
    }

    private static boolean appliesIn(Market market, DiscountSchedule inForce) {
        return !inForce.qualifiedOnly() || market.qualifiesForDiscounts;
    }

    private boolean isCached(Standing standing) {
        return standing.tier != Standing.NO_TIER && standing.tierTtl >= buckets.current;
    }

    /** Caches the tier for the rest of this bucket and all of the next, unless it is cached already. */
    private void fixTier(Standing standing, DiscountSchedule inForce) {
        if (!isCached(standing)) {
            standing.tier = earnedTier(standing, inForce);
            standing.tierTtl = buckets.current + inForce.bucketDuration();
            stakes.noteWeighing(standing, inForce.bucketDuration());
        }
    }

    private int earnedTier(Standing standing, DiscountSchedule inForce) {
        Exact weight = scratch.setProduct(stakes.weightOf(standing, inForce.bucketDuration()), 1, -stakes.decimals());
        Exact activity = buckets.totalOf(standing.account.id);
        int tier = inForce.tiers().size();
        while (tier > 0) {
            DiscountSchedule.Tier terms = inForce.tiers().get(tier - 1);
            if (!weight.isBelow(terms.stake()) && !(buckets.firstCycleOver && activity.isBelow(terms.activity()))) {
                break;
            }
            tier--;
        }
        return tier;
    }
}
