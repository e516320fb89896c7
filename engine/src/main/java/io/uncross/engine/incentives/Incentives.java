package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.function.IntPredicate;

/** Stake, fee discounts and trading rewards, which share what they remember of each account. */
public final class Incentives {

    public final FeeDiscounts discounts;
    public final TradingRewards rewards;

    final Stakes stakes;
    final IncentiveAccounts incentiveAccounts;

    public Incentives(
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            MarketRegistry markets,
            Parameters parameters,
            CurrentBlock block,
            EventEncoder events,
            Rules rules,
            Refusal refusal) {
        incentiveAccounts = new IncentiveAccounts(accounts);
        stakes = new Stakes(incentiveAccounts, denoms, block, events, rules);
        discounts = new FeeDiscounts(incentiveAccounts, stakes, markets, block, events);
        rewards = new TradingRewards(
                incentiveAccounts, stakes, accounts, denoms, ledger, markets, parameters, block, events, refusal);
    }

    /** Applies the schedule and the campaign in force to a market that is new. */
    public void qualify(ListedMarket market) {
        discounts.qualify(market);
        rewards.qualify(market);
    }

    /** Reports what concerns the accounts that a viewer may see. */
    public void report(IntPredicate visible) {
        stakes.report(visible);
        discounts.report(visible);
        rewards.report(visible);
    }

    public long heapBytes() {
        return incentiveAccounts.heapBytes() + discounts.heapBytes() + rewards.heapBytes();
    }

    public void write(StateWriter out) {
        incentiveAccounts.write(out);
        discounts.write(out);
        rewards.write(out);
    }

    public void read(StateReader in, MarketRegistry markets) {
        incentiveAccounts.read(in);
        discounts.read(in);
        rewards.read(in);
        markets.all().forEach(this::qualify);
    }
}
