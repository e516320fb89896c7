package io.uncross.engine.incentives;

import static io.uncross.engine.command.Command.listOf;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_CAMPAIGN;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignDecoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The proposals that launch a reward campaign, update it, and strike out points. Each returns its effect. */
public final class CampaignProposals {
    private record Reduction(int account, Decimal points) {}

    private final TradingRewards rewards;
    private final Accounts accounts;
    private final Denoms denoms;
    private final CurrentBlock block;
    private final Refusal refusal;

    public CampaignProposals(
            TradingRewards rewards, Accounts accounts, Denoms denoms, CurrentBlock block, Refusal refusal) {
        this.rewards = rewards;
        this.accounts = accounts;
        this.denoms = denoms;
        this.block = block;
        this.refusal = refusal;
    }

    public @Nullable Runnable planLaunch(Command command) {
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
        if (!(terms.checkForm(launch.basis(), refusal)
                && check(!pools.isEmpty(), "pools", "must not be empty")
                && checkForm(pools, terms, "pools")
                && refusal.checkOperator(command)
                && check(rewards.pools.isEmpty(), "op", "must wait until no pool is waiting or running")
                && check(pools.get(0).time() > block.now(), "pools", "must start after the time of this block")
                && checkRegistered(terms, pools))) {
            return null;
        }
        return () -> {
            rewards.pools.addAll(pools);
            rewards.adopt(terms);
        };
    }

    public @Nullable Runnable planUpdate(Command command) {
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
        if (!(terms.checkForm(update.basis(), refusal)
                && checkForm(added, terms, "add_pools")
                && checkForm(changed, terms, "update_pools")
                && refusal.checkOperator(command)
                && checkContinues(terms)
                && checkRegistered(terms, added)
                && checkRegistered(terms, changed)
                && check(
                        changed.stream().allMatch(pool -> indexOf(pool.time()) > 0),
                        "update_pools",
                        "must name the start of a stored pool other than the first")
                && (added.isEmpty() || checkFollowsLast(added.get(0), terms)))) {
            return null;
        }
        return () -> {
            changed.forEach(this::replace);
            rewards.pools.addAll(added);
            rewards.adopt(terms);
        };
    }

    public @Nullable Runnable planReduction(Command command) {
        ReduceRewardPointsDecoder reduce = command.as(new ReduceRewardPointsDecoder());
        long end = reduce.end();
        List<Reduction> reductions =
                listOf(reduce.points(), entry -> new Reduction(entry.account(), Decimal.of(entry.points())));
        if (!(reductions.stream().allMatch(each -> accounts.checkOpen(each.account, "points"))
                && check(end > 0, "end", "must be above 0")
                && check(!reductions.isEmpty(), "points", "must not be empty")
                && check(
                        reductions.stream().noneMatch(each -> each.points.isNegative()),
                        "points",
                        "must not be negative")
                && refusal.checkOperator(command))) {
            return null;
        }
        TradingRewards.Vesting pool = refusal.checkFound(
                rewards.vesting.stream()
                        .filter(each -> each.pool().time() == end)
                        .findFirst()
                        .orElse(null),
                INVALID_CAMPAIGN,
                "end",
                "must be the end of a vesting pool");
        return pool == null
                ? null
                : () -> reductions.forEach(each -> pool.points().lowerTo(each.account, each.points.toFixedPoint(0)));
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

    private boolean checkContinues(CampaignTerms terms) {
        if (!check(!rewards.pools.isEmpty(), "op", "needs a pool that is waiting or running")) {
            return false;
        }
        CampaignTerms inForce = requireNonNull(rewards.terms());
        return check(terms.duration() == inForce.duration(), "duration", "must be that of the campaign")
                && check(
                        terms.markets().byFeesPaid() == inForce.markets().byFeesPaid(),
                        "basis",
                        "must be that of the campaign");
    }

    private boolean checkFollowsLast(RewardPool added, CampaignTerms terms) {
        long end = rewards.pools.get(rewards.pools.size() - 1).time() + terms.duration();
        return refusal.check(
                        added.time() == end,
                        INVALID_CAMPAIGN,
                        "add_pools",
                        "must start at the end of the last stored pool",
                        end,
                        0)
                && check(end > block.now(), "add_pools", "must start after the time of this block");
    }

    private boolean checkForm(List<RewardPool> pools, CampaignTerms terms, String field) {
        for (int i = 0; i < pools.size(); i++) {
            RewardPool pool = pools.get(i);
            if (!(check(
                            pool.time() > 0 && pool.time() <= Templates.MAX_TIME,
                            field,
                            "must start at a time in Unix seconds")
                    && check(
                            i == 0 || pool.time() == pools.get(i - 1).time() + terms.duration(),
                            field,
                            "must each start one duration after the one before")
                    && refusal.check(
                            pool.rewards().size() <= RewardPool.MAX_DENOMS,
                            LIMIT_EXCEEDED,
                            field,
                            "must each have no more rewards than",
                            RewardPool.MAX_DENOMS,
                            0)
                    && pool.rewards().stream().allMatch(reward -> checkForm(reward, field)))) {
                return false;
            }
        }
        return true;
    }

    private boolean checkForm(RewardPool.Reward reward, String field) {
        Denom denom = denoms.find(reward.denom());
        return refusal.check(!reward.amount().isNegative(), INVALID_AMOUNT, field, "must have no negative reward")
                && (denom == null || denoms.checkUnits(denom, reward.amount(), INVALID_AMOUNT, field))
                && check(reward.amount().isPositive(), field, "must have no reward of 0");
    }

    private boolean checkRegistered(CampaignTerms terms, List<RewardPool> pools) {
        return terms.markets().checkRegistered(denoms)
                && pools.stream()
                        .flatMap(pool -> pool.rewards().stream())
                        .allMatch(reward -> denoms.checkRegistered(reward.denom()));
    }

    private static RewardPool.Reward reward(int denom, DecimalDecoder amount) {
        return new RewardPool.Reward(denom, Decimal.of(amount));
    }

    private boolean check(boolean holds, String field, String rule) {
        return refusal.check(holds, INVALID_CAMPAIGN, field, rule);
    }
}
