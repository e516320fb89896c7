package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.engine.incentives.Qualification.listOf;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_CAMPAIGN;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.Core;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Decimal;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignDecoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import java.util.List;

/** The proposals that launch a reward campaign, update it, and strike out points. Each returns its effect. */
public final class CampaignProposals {
    private final Core core;
    private final Rewards rewards;

    CampaignProposals(Core core, Rewards rewards) {
        this.core = core;
        this.rewards = rewards;
    }

    public Runnable planLaunch(Command command) {
        LaunchRewardCampaignDecoder launch = command.as(new LaunchRewardCampaignDecoder());
        CampaignTerms terms = CampaignTerms.of(
                launch.duration(),
                launch.basis(),
                listOf(launch.quoteDenoms(), entry -> entry.denom()),
                listOf(launch.disqualifiedMarkets(), entry -> entry.ticker()),
                listOf(
                        launch.multipliers(),
                        entry -> CampaignTerms.Multiplier.of(entry.ticker(), entry.maker(), entry.taker())));
        List<RewardPool> pools = listOf(
                launch.pools(),
                pool -> new RewardPool(
                        pool.start(), listOf(pool.rewards(), entry -> reward(entry.denom(), entry.amount()))));
        check(!pools.isEmpty(), "pools", "must not be empty");
        checkForm(pools, terms, "pools");
        command.requireOperator();
        check(rewards.pools.isEmpty(), "op", "must wait until no pool is waiting or running");
        check(pools.get(0).time() > core.block.now(), "pools", "must start after the time of this block");
        requireRegistered(terms, pools);
        return () -> {
            rewards.pools.addAll(pools);
            rewards.adopt(terms);
        };
    }

    public Runnable planUpdate(Command command) {
        UpdateRewardCampaignDecoder update = command.as(new UpdateRewardCampaignDecoder());
        CampaignTerms terms = CampaignTerms.of(
                update.duration(),
                update.basis(),
                listOf(update.quoteDenoms(), entry -> entry.denom()),
                listOf(update.disqualifiedMarkets(), entry -> entry.ticker()),
                listOf(
                        update.multipliers(),
                        entry -> CampaignTerms.Multiplier.of(entry.ticker(), entry.maker(), entry.taker())));
        List<RewardPool> added = listOf(
                update.addPools(),
                pool -> new RewardPool(
                        pool.start(), listOf(pool.rewards(), entry -> reward(entry.denom(), entry.amount()))));
        List<RewardPool> changed = listOf(
                update.updatePools(),
                pool -> new RewardPool(
                        pool.start(), listOf(pool.rewards(), entry -> reward(entry.denom(), entry.amount()))));
        checkForm(added, terms, "add_pools");
        checkForm(changed, terms, "update_pools");
        command.requireOperator();

        List<RewardPool> stored = rewards.pools;
        check(!stored.isEmpty(), "op", "needs a pool that is waiting or running");
        CampaignTerms inForce = requireNonNull(rewards.terms());
        check(terms.duration() == inForce.duration(), "duration", "must be that of the campaign");
        check(terms.markets().byFeesPaid() == inForce.markets().byFeesPaid(), "basis", "must be that of the campaign");
        requireRegistered(terms, added);
        requireRegistered(terms, changed);
        changed.forEach(pool -> check(
                indexOf(pool.time()) > 0, "update_pools", "must name the start of a stored pool other than the first"));
        if (!added.isEmpty()) {
            long end = stored.get(stored.size() - 1).time() + terms.duration();
            require(
                    added.get(0).time() == end,
                    INVALID_CAMPAIGN,
                    "add_pools",
                    "must start at the end of the last stored pool",
                    end,
                    0);
            check(end > core.block.now(), "add_pools", "must start after the time of this block");
        }
        return () -> {
            changed.forEach(this::replace);
            stored.addAll(added);
            rewards.adopt(terms);
        };
    }

    public Runnable planReduction(Command command) {
        record Cut(int account, Decimal points) {}
        ReduceRewardPointsDecoder reduce = command.as(new ReduceRewardPointsDecoder());
        long end = reduce.end();
        List<Cut> cuts = listOf(
                reduce.points(),
                entry -> new Cut(core.accounts.open(entry.account(), "points").id, Decimal.of(entry.points())));
        check(end > 0, "end", "must be above 0");
        check(!cuts.isEmpty(), "points", "must not be empty");
        check(cuts.stream().noneMatch(cut -> cut.points.isNegative()), "points", "must not be negative");
        command.requireOperator();
        Rewards.Vesting pool = rewards.vesting.stream()
                .filter(each -> each.pool().time() == end)
                .findFirst()
                .orElseThrow(() -> new RefusedException(INVALID_CAMPAIGN, "end", "must be the end of a vesting pool"));
        return () -> cuts.forEach(cut -> pool.points().lowerTo(cut.account, cut.points.toExact(0)));
    }

    private void replace(RewardPool pool) {
        if (pool.rewards().isEmpty()) {
            rewards.pools.remove(indexOf(pool.time()));
        } else {
            rewards.pools.set(indexOf(pool.time()), pool);
        }
    }

    private int indexOf(long start) {
        return rewards.pools.stream().map(RewardPool::time).toList().indexOf(start);
    }

    private void checkForm(List<RewardPool> pools, CampaignTerms terms, String field) {
        for (int i = 0; i < pools.size(); i++) {
            RewardPool pool = pools.get(i);
            check(pool.time() > 0 && pool.time() <= Templates.MAX_TIME, field, "must start at a time in Unix seconds");
            check(
                    i == 0 || pool.time() == pools.get(i - 1).time() + terms.duration(),
                    field,
                    "must each start one duration after the one before");
            require(
                    pool.rewards().size() <= RewardPool.MAX_DENOMS,
                    LIMIT_EXCEEDED,
                    field,
                    "must each have no more rewards than",
                    RewardPool.MAX_DENOMS,
                    0);
            for (RewardPool.Reward reward : pool.rewards()) {
                require(!reward.amount().isNegative(), INVALID_AMOUNT, field, "must have no negative reward");
                Denom denom = core.denoms.find(reward.denom());
                if (denom != null) {
                    denom.units(reward.amount(), INVALID_AMOUNT, field);
                }
                check(reward.amount().isPositive(), field, "must have no reward of 0");
            }
        }
    }

    private void requireRegistered(CampaignTerms terms, List<RewardPool> pools) {
        terms.markets().requireRegistered(core.denoms);
        pools.forEach(pool -> pool.rewards().forEach(reward -> core.denoms.registered(reward.denom())));
    }

    private static RewardPool.Reward reward(int denom, DecimalDecoder amount) {
        return new RewardPool.Reward(denom, Decimal.of(amount));
    }

    private static void check(boolean holds, String field, String rule) {
        require(holds, INVALID_CAMPAIGN, field, rule);
    }
}
