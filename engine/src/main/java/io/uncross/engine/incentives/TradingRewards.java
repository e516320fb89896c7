package io.uncross.engine.incentives;

import static io.uncross.protocol.sbe.ErrorCode.ALREADY_OPTED_OUT;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.store.HeapCost;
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
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Trading rewards: points for fills, and the pools that end, vest and pay for them. */
public final class TradingRewards {
    record Vesting(RewardPool pool, AccountTotals points) {}

    /** The pools that have not ended, and those that are not yet paid; earliest first. */
    final List<RewardPool> pools = new ArrayList<>();

    final List<Vesting> vesting = new ArrayList<>();

    private final IncentiveAccounts incentiveAccounts;
    private final Stakes stakes;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final MarketRegistry markets;
    private final Parameters parameters;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Refusal refusal;

    /** By market id, while there is a campaign. */
    private final IntObjectHashMap<CampaignTerms.Multiplier> multipliers = new IntObjectHashMap<>();

    private final FixedPoint scratch = new FixedPoint();
    private @Nullable CampaignTerms terms;
    private boolean firstIsRunning;
    private AccountTotals points = new AccountTotals();

    /** How many accounts' points the vesting pools hold together. */
    private long vestingAmounts;

    TradingRewards(
            IncentiveAccounts incentiveAccounts,
            Stakes stakes,
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            MarketRegistry markets,
            Parameters parameters,
            CurrentBlock block,
            EventEncoder events,
            Refusal refusal) {
        this.incentiveAccounts = incentiveAccounts;
        this.stakes = stakes;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.markets = markets;
        this.parameters = parameters;
        this.block = block;
        this.events = events;
        this.refusal = refusal;
    }

    public boolean optOut(Command command) {
        if (!(accounts.checkOpen(command.sender(), "sender")
                && refusal.check(
                        !incentiveAccounts.of(command.sender()).optedOut,
                        ALREADY_OPTED_OUT,
                        "sender",
                        "must not have opted out before"))) {
            return false;
        }
        incentiveAccounts.of(command.sender()).optedOut = true;
        return true;
    }

    /** Ends, pays and starts at most one pool each, and drops the terms when nothing is left. */
    public void beginBlock() {
        if (terms == null) {
            return;
        }
        long now = block.now();
        if (firstIsRunning && now >= pools.get(0).time() + terms.duration()) {
            RewardPool ended = pools.remove(0);
            vesting.add(new Vesting(new RewardPool(ended.time() + terms.duration(), ended.rewards()), points));
            vestingAmounts += points.size();
            points = new AccountTotals();
            firstIsRunning = false;
            publish();
        }
        boolean wasVesting = !vesting.isEmpty();
        if (wasVesting
                && now >= vesting.get(0).pool.time() + parameters.get(Parameter.TRADING_REWARDS_VESTING_DURATION)) {
            vestingAmounts -= vesting.get(0).points.size();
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
        markets.all().forEach(this::qualify);
        publish();
    }

    void qualify(ListedMarket market) {
        if (terms != null) {
            multipliers.put(market.id, terms.multiplierOf(market));
        }
    }

    void noteFill(ListedMarket market, Account account, boolean maker, FillFee fee) {
        if (terms == null) {
            return;
        }
        long multiplier = maker
                ? multipliers.get(market.id).maker()
                : multipliers.get(market.id).taker();
        if (multiplier == 0 || incentiveAccounts.of(account.id).optedOut) {
            return;
        }
        scratch.set(terms.markets().byFeesPaid() ? fee.size : fee.notional).shift(-market.quote.decimals);
        if (!scratch.timesRatio(multiplier, Rates.MULTIPLIER_ONE).isZero()) {
            points.add(account.id, scratch);
        }
    }

    void report(IntPredicate visible) {
        publish();
        reportPoints(points, PointsRowEncoder.endNullValue(), visible);
        for (Vesting each : vesting) {
            each.pool.publish(events, true);
            reportPoints(each.points, each.pool.time(), visible);
        }
    }

    long heapBytes() {
        return (points.size() + vestingAmounts) * HeapCost.AMOUNT_OF_ACCOUNT;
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
        points = AccountTotals.read(in);
        in.forEach(() -> vesting.add(new Vesting(RewardPool.read(in), AccountTotals.read(in))));
        vestingAmounts = vesting.stream().mapToLong(each -> each.points.size()).sum();
    }

    private void pay(Vesting due) {
        BigInteger[] shares = new BigInteger[due.points.size()];
        Arrays.setAll(shares, slot -> due.points.amountAt(scratch, slot).toScaledInteger());
        BigInteger total = Arrays.stream(shares).reduce(BigInteger.ZERO, BigInteger::add);
        if (total.signum() == 0) {
            return;
        }
        for (RewardPool.Reward reward : due.pool.rewards()) {
            Denom denom = denoms.get(reward.denom());
            BigInteger available =
                    BigInteger.valueOf(Math.min(denom.units(reward.amount()), denom.communityPool.total()));
            long threshold = denoms.isNative(denom.name)
                    ? parameters.nativeUnits(Parameter.REWARD_STAKE_THRESHOLD, denom.decimals)
                    : Long.MAX_VALUE;
            for (int slot = 0; slot < shares.length; slot++) {
                Account account = accounts.get(due.points.accountAt(slot));
                long amount = available.multiply(shares[slot]).divide(total).longValueExact();
                if (amount > threshold) {
                    amount = Math.max(threshold, Math.min(amount, stakes.stakeOf(account)));
                }
                ledger.move(PostingReason.TRADING_REWARD, denom.communityPool, account.wallet.of(denom), amount);
            }
        }
    }

    private void publish() {
        events.start(new CampaignUpdateEncoder(), EventSink.PUBLIC).inForce(EventEncoder.bool(terms != null));
        pools.forEach(pool -> pool.publish(events, false));
    }

    private void reportPoints(AccountTotals totals, long end, IntPredicate visible) {
        PointsRowEncoder row = new PointsRowEncoder();
        for (int slot = 0; slot < totals.size(); slot++) {
            int account = totals.accountAt(slot);
            if (visible.test(account)) {
                totals.amountAt(scratch, slot)
                        .putInto(events.start(row, account)
                                .end(end)
                                .account(account)
                                .points());
            }
        }
    }
}
