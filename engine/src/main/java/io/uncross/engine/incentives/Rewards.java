package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.ALREADY_OPTED_OUT;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.CampaignUpdateEncoder;
import io.uncross.protocol.sbe.PointsRowEncoder;
import io.uncross.protocol.sbe.PostingReason;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Trading rewards: points for fills, and the pools that end, vest and pay for them. */
public final class Rewards {
    record Vesting(RewardPool pool, Tally points) {}

    /** The pools that have not ended, and those that are not yet paid; earliest first. */
    final List<RewardPool> pools = new ArrayList<>();

    final List<Vesting> vesting = new ArrayList<>();

    private final Core core;
    private final Standings standings;
    private final Stakes stakes;
    private final Exact scratch = new Exact();
    private @Nullable CampaignTerms terms;
    private boolean firstIsRunning;
    private Tally points = new Tally();

    Rewards(Core core, Standings standings, Stakes stakes) {
        this.core = core;
        this.standings = standings;
        this.stakes = stakes;
    }

    public void optOut(Command command) {
        Standing standing = standings.of(core.accounts.open(command.sender(), "sender").id);
        require(!standing.optedOut, ALREADY_OPTED_OUT, "sender", "must not have opted out before");
        standing.optedOut = true;
    }

    /** Ends, pays and starts at most one pool each, and drops the terms when nothing is left. */
    public void beginBlock() {
        if (terms == null) {
            return;
        }
        long now = core.block.now();
        if (firstIsRunning && now >= pools.get(0).time() + terms.duration()) {
            RewardPool ended = pools.remove(0);
            vesting.add(new Vesting(new RewardPool(ended.time() + terms.duration(), ended.rewards()), points));
            points = new Tally();
            firstIsRunning = false;
            publish();
        }
        boolean wasVesting = !vesting.isEmpty();
        if (wasVesting
                && now
                        >= vesting.get(0).pool.time()
                                + core.parameters.get(Parameter.TRADING_REWARDS_VESTING_DURATION)) {
            pay(vesting.remove(0));
        }
        firstIsRunning = !pools.isEmpty() && now >= pools.get(0).time();
        if (pools.isEmpty() && !wasVesting) {
            adopt(null);
        }
    }

    @Nullable
    CampaignTerms terms() {
        return terms;
    }

    void adopt(@Nullable CampaignTerms next) {
        terms = next;
        core.markets.all().forEach(this::qualify);
        publish();
    }

    void qualify(Market market) {
        CampaignTerms.Multiplier multiplier = terms == null ? null : terms.multiplierOf(market);
        market.makerPointsMultiplier = multiplier == null ? 0 : multiplier.maker();
        market.takerPointsMultiplier = multiplier == null ? 0 : multiplier.taker();
    }

    void noteFill(Market market, Account account, boolean maker, Fee fee) {
        long multiplier = maker ? market.makerPointsMultiplier : market.takerPointsMultiplier;
        if (multiplier == 0 || standings.of(account.id).optedOut) {
            return;
        }
        scratch.set(requireNonNull(terms).markets().byFeesPaid() ? fee.size : fee.notional)
                .shift(-market.quote.decimals);
        if (!scratch.timesRatio(multiplier, Rates.MULTIPLIER_ONE).isZero()) {
            points.add(account.id, scratch);
        }
    }

    void report(IntPredicate visible) {
        publish();
        reportPoints(points, PointsRowEncoder.endNullValue(), visible);
        for (Vesting each : vesting) {
            each.pool.publish(core.events, true);
            reportPoints(each.points, each.pool.time(), visible);
        }
    }

    void write(StateWriter out) {
        out.putOptional(terms, inForce -> inForce.write(out)).putAll(pools, pool -> pool.write(out));
        points.write(out.putBoolean(firstIsRunning));
        out.putAll(vesting, each -> {
            each.pool.write(out);
            each.points.write(out);
        });
    }

    void read(StateReader in) {
        terms = in.getBoolean() ? CampaignTerms.read(in) : null;
        in.forEach(() -> pools.add(RewardPool.read(in)));
        firstIsRunning = in.getBoolean();
        points = Tally.read(in);
        in.forEach(() -> vesting.add(new Vesting(RewardPool.read(in), Tally.read(in))));
    }

    private void pay(Vesting due) {
        BigInteger[] shares = new BigInteger[due.points.size()];
        Arrays.setAll(shares, slot -> due.points.amountAt(slot).toFine());
        BigInteger total = Arrays.stream(shares).reduce(BigInteger.ZERO, BigInteger::add);
        if (total.signum() == 0) {
            return;
        }
        for (RewardPool.Reward reward : due.pool.rewards()) {
            Denom denom = core.denoms.registered(reward.denom());
            BigInteger available =
                    BigInteger.valueOf(Math.min(denom.units(reward.amount()), denom.communityPool.total()));
            long threshold = core.denoms.isNative(denom.name)
                    ? core.parameters.nativeUnits(Parameter.REWARD_STAKE_THRESHOLD, denom.decimals)
                    : Long.MAX_VALUE;
            for (int slot = 0; slot < shares.length; slot++) {
                Account account = core.accounts.get(due.points.accountAt(slot));
                long amount = available.multiply(shares[slot]).divide(total).longValueExact();
                if (amount > threshold) {
                    amount = Math.max(threshold, Math.min(amount, stakes.stakeOf(account)));
                }
                core.ledger.move(PostingReason.TRADING_REWARD, denom.communityPool, account.wallet.of(denom), amount);
            }
        }
    }

    private void publish() {
        core.events.start(new CampaignUpdateEncoder(), EventSink.PUBLIC).inForce(Events.bool(terms != null));
        pools.forEach(pool -> pool.publish(core.events, false));
    }

    private void reportPoints(Tally tally, long end, IntPredicate visible) {
        PointsRowEncoder row = new PointsRowEncoder();
        for (int slot = 0; slot < tally.size(); slot++) {
            int account = tally.accountAt(slot);
            if (visible.test(account)) {
                tally.amountAt(slot)
                        .putInto(core.events
                                .start(row, account)
                                .end(end)
                                .account(account)
                                .points());
            }
        }
    }
}
