package io.uncross.engine.incentives;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.ActivityRowEncoder;
import io.uncross.protocol.sbe.DiscountScheduleUpdateEncoder;
import io.uncross.protocol.sbe.TierRowEncoder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Fee discounts: the schedule in force, and each account's tier under it. */
public final class FeeDiscounts {
    private final IncentiveAccounts incentiveAccounts;
    private final Stakes stakes;
    private final MarketRegistry markets;
    private final CurrentBlock block;
    private final EventEncoder events;

    private final ActivityBuckets buckets = new ActivityBuckets();

    /** The accounts that have placed an order in a qualified market in this block. */
    private final IntArrayList placers = new IntArrayList();

    private boolean[] isPlacer = new boolean[0];

    /** By market id: whether fills there count as activity. */
    private final BitSet qualified = new BitSet();

    private final FixedPoint recentActivity = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();
    private @Nullable DiscountSchedule schedule;

    FeeDiscounts(
            IncentiveAccounts incentiveAccounts,
            Stakes stakes,
            MarketRegistry markets,
            CurrentBlock block,
            EventEncoder events) {
        this.incentiveAccounts = incentiveAccounts;
        this.stakes = stakes;
        this.markets = markets;
        this.block = block;
        this.events = events;
    }

    /** The taker discount of the top tier, which the fee test must allow for. */
    public long topTakerDiscount() {
        return schedule == null ? 0 : schedule.topTakerDiscount();
    }

    /** The same, or 0 in a market that gives no discounts. */
    public long topTakerDiscountIn(ListedMarket market) {
        return schedule != null && appliesIn(market, schedule) ? schedule.topTakerDiscount() : 0;
    }

    public void dropAllUnbackedTiers() {
        List.copyOf(incentiveAccounts.all()).forEach(this::dropTierIfUnbacked);
    }

    /** Forgets a cached tier that needs more stake than the account now has behind it. */
    void dropTierIfUnbacked(IncentiveAccount holder) {
        if (schedule != null
                && holder.tier > 0
                && weightOf(scratch, holder, schedule)
                        .isBelow(schedule.tiers().get(holder.tier - 1).stake())) {
            holder.tier = IncentiveAccount.NO_TIER;
        }
    }

    /** Notes that an account placed an order, so that the end of the block fixes its tier. */
    public void noteOrder(ListedMarket market, int account) {
        if (schedule == null || !qualified.get(market.id)) {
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
            fixTier(incentiveAccounts.of(placers.get(i)), requireNonNull(schedule));
        }
        placers.clear();
    }

    /** The share of a fee that an account is let off. Asking changes nothing. */
    long discount(ListedMarket market, Account account, boolean maker) {
        DiscountSchedule inForce = schedule;
        if (inForce == null || !appliesIn(market, inForce)) {
            return 0;
        }
        IncentiveAccount holder = incentiveAccounts.of(account.id);
        int tier = isCached(holder) ? holder.tier : earnedTier(holder, inForce);
        if (tier == 0) {
            return 0;
        }
        DiscountSchedule.Tier terms = inForce.tiers().get(tier - 1);
        return maker ? terms.makerDiscount() : terms.takerDiscount();
    }

    /** A fill fixes its owner's tier unless it earned a rebate, and counts as activity in a qualified market. */
    void noteFill(ListedMarket market, Account account, FillFee fee) {
        DiscountSchedule inForce = schedule;
        if (inForce == null) {
            return;
        }
        if (!fee.isRebate && appliesIn(market, inForce)) {
            fixTier(incentiveAccounts.of(account.id), inForce);
        }
        boolean byFees = inForce.markets().byFeesPaid();
        if (qualified.get(market.id) && !(byFees && (fee.isRebate || fee.size.isZero()))) {
            buckets.addLater(
                    account.id, scratch.set(byFees ? fee.size : fee.notional).shift(-market.quote.decimals));
        }
    }

    public void addActivity() {
        buckets.addPending();
    }

    public void rollBuckets() {
        AccountTotals pruned = schedule == null ? null : buckets.roll(block.now(), schedule);
        for (int slot = 0; pruned != null && slot < pruned.size(); slot++) {
            incentiveAccounts.of(pruned.accountAt(slot)).tier = IncentiveAccount.NO_TIER;
        }
    }

    void qualify(ListedMarket market) {
        qualified.set(market.id, schedule != null && schedule.markets().covers(market));
    }

    void report(IntPredicate visible) {
        if (schedule == null) {
            return;
        }
        publish(schedule);
        ActivityRowEncoder activityRow = new ActivityRowEncoder();
        for (ActivityBuckets.ActivityBucket bucket : buckets.existing) {
            for (int slot = 0; slot < bucket.activity().size(); slot++) {
                int account = bucket.activity().accountAt(slot);
                if (visible.test(account)) {
                    events.start(activityRow, account).start(bucket.start()).account(account);
                    bucket.activity().amountAt(scratch, slot).putInto(activityRow.activity());
                }
            }
        }
        TierRowEncoder tierRow = new TierRowEncoder();
        for (IncentiveAccount holder : incentiveAccounts.all()) {
            int account = holder.account.id;
            if (holder.tier != IncentiveAccount.NO_TIER && visible.test(account)) {
                events.start(tierRow, account)
                        .account(account)
                        .tier(holder.tier)
                        .ttl(holder.tierTtl);
            }
        }
    }

    long heapBytes() {
        return buckets.heapBytes();
    }

    void write(StateWriter out) {
        buckets.write(out.putOptional(schedule, inForce -> inForce.write(out)));
    }

    void read(StateReader in) {
        schedule = in.getBoolean() ? DiscountSchedule.read(in) : null;
        buckets.read(in);
    }

    void adopt(DiscountSchedule next) {
        if (schedule == null || !next.continues(schedule)) {
            buckets.restart(block.now());
        }
        schedule = next;
        incentiveAccounts.all().forEach(holder -> holder.tier = IncentiveAccount.NO_TIER);
        markets.all().forEach(this::qualify);
        publish(next);
    }

    private void publish(DiscountSchedule inForce) {
        events.start(new DiscountScheduleUpdateEncoder(), EventSink.PUBLIC)
                .bucketCount(inForce.bucketCount())
                .bucketDuration(inForce.bucketDuration())
                .currentBucket(buckets.current)
                .firstCycleOver(EventEncoder.bool(buckets.firstCycleOver));
    }

    private boolean appliesIn(ListedMarket market, DiscountSchedule inForce) {
        return !inForce.qualifiedOnly() || qualified.get(market.id);
    }

    private boolean isCached(IncentiveAccount holder) {
        return holder.tier != IncentiveAccount.NO_TIER && holder.tierTtl >= buckets.current;
    }

    /** Caches the tier for the rest of this bucket and all of the next, unless it is cached already. */
    private void fixTier(IncentiveAccount holder, DiscountSchedule inForce) {
        if (!isCached(holder)) {
            holder.tier = earnedTier(holder, inForce);
            holder.tierTtl = buckets.current + inForce.bucketDuration();
            stakes.recordGrantUse(holder, inForce.bucketDuration());
        }
    }

    /** Sets the target to the stake that counts for an account, in whole native denom. */
    private FixedPoint weightOf(FixedPoint target, IncentiveAccount holder, DiscountSchedule inForce) {
        return target.setProduct(stakes.weightOf(holder, inForce.bucketDuration()), 1, -stakes.decimals());
    }

    private int earnedTier(IncentiveAccount holder, DiscountSchedule inForce) {
        FixedPoint weight = weightOf(scratch, holder, inForce);
        FixedPoint activity = buckets.totalOf(recentActivity, holder.account.id);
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
