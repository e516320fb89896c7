package io.uncross.engine.exchange;

import io.uncross.engine.access.AccessControl;
import io.uncross.engine.accounts.AccountControls;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.References;
import io.uncross.engine.command.AnswerEvents;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.controls.TradingModes;
import io.uncross.engine.derivatives.Clearing;
import io.uncross.engine.derivatives.CrossPools;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.LiquidationIndexChecker;
import io.uncross.engine.derivatives.LiquidationIndexes;
import io.uncross.engine.derivatives.MarginModeHandler;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.derivatives.PoolCollector;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.derivatives.ReduceOnlyRules;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.governance.PendingProposals;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderEvents;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.orders.CancelHandler;
import io.uncross.engine.orders.LookAhead;
import io.uncross.engine.orders.OrderValidator;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.Rules;
import io.uncross.engine.risk.FinalSettlement;
import io.uncross.engine.risk.MarketLifecycle;
import io.uncross.engine.risk.PerpetualFunding;
import io.uncross.engine.spot.SpotMarkets;
import io.uncross.engine.spot.SpotMatching;
import io.uncross.engine.store.HeapCost;
import java.util.List;

/**
 * Makes the parts of one exchange, and gives each the others that it needs. No rule is given this object: only the
 * routes, the queries, the snapshot and the invariants see the whole.
 */
public final class Exchange {
    public final CurrentBlock block = new CurrentBlock();
    public final Rules rules;
    public final References references;
    public final CommandDispatcher dispatcher;
    public final LookAhead lookAhead;

    final Refusal refusal = new Refusal();
    final Parameters parameters = new Parameters();
    final InheritedHarm inheritedHarm = new InheritedHarm();
    final EventEncoder events;
    final AnswerEvents answers;
    final OrderEvents orderEvents;
    final MarketEvents marketEvents;

    final Denoms denoms;
    final Accounts accounts;
    final AccountControls accountControls;
    final Ledger ledger;

    final MarketRegistry markets;
    final OrderManager orders;
    final OrderValidator orderValidator;
    final CancelHandler cancels;
    final TradingModes tradingModes;
    final Incentives incentives;
    final Fees fees;

    final SpotMarkets spotMarkets;
    final SpotMatching spotMatching;

    final OracleFeeds feeds;
    final InsuranceFunds funds;
    final DerivativeMarkets derivativeMarkets;
    final PositionKeeper positions;
    final CrossPools crossPools;
    final MarginModeHandler marginModes;
    final PoolCollector poolCollector;
    final LiquidationIndexes liquidationIndexes;
    final ReduceOnlyRules reduceOnly;
    final PendingSettlements settlements;
    final DerivativeMatching derivativeMatching;
    final PerpetualFunding funding;
    final FinalSettlement finalSettlement;
    final MarketLifecycle lifecycle;

    final PendingProposals proposals;
    final ChangePublisher changes;
    final AccessControl access;

    public Exchange(long rulesVersion, EventSink sink, long hashSeed) {
        rules = new Rules(rulesVersion, refusal);
        events = new EventEncoder(sink);
        answers = new AnswerEvents(events, refusal);
        orderEvents = new OrderEvents(events, block);
        marketEvents = new MarketEvents(events);

        denoms = new Denoms(events, refusal);
        accounts = new Accounts(events, parameters, refusal);
        accountControls = new AccountControls(events, refusal);
        ledger = new Ledger(events, refusal, rules);
        references = new References(refusal);

        markets = new MarketRegistry(marketEvents, refusal);
        orders = new OrderManager(accounts, ledger, orderEvents, hashSeed);
        lookAhead = new LookAhead(markets, orders);
        orderValidator = new OrderValidator(accounts, markets, orders, parameters, rules, block, refusal);
        cancels = new CancelHandler(accounts, markets, orders, orderValidator, refusal, rules);
        tradingModes = new TradingModes(markets, orders, marketEvents, block, refusal);
        incentives = new Incentives(accounts, denoms, ledger, markets, parameters, block, events, rules, refusal);
        fees = new Fees(accounts, ledger, incentives.discounts, incentives.rewards, parameters);

        spotMarkets = new SpotMarkets(markets);
        spotMatching =
                new SpotMatching(orders, ledger, fees, incentives.discounts, orderEvents, marketEvents, markets.pools);

        feeds = new OracleFeeds(accounts, refusal);
        funds = new InsuranceFunds(accounts, ledger, block, events);
        derivativeMarkets = new DerivativeMarkets(markets, funds, events, rules);
        positions = new PositionKeeper(events);
        crossPools = new CrossPools(accounts, denoms, ledger, derivativeMarkets, parameters, block, refusal);
        marginModes = new MarginModeHandler(crossPools, accounts, markets, orders, parameters, block, events, refusal);
        poolCollector = new PoolCollector(ledger, positions, parameters);
        liquidationIndexes = new LiquidationIndexes(markets, derivativeMarkets, accounts, crossPools, parameters);
        reduceOnly = new ReduceOnlyRules(orders);
        settlements = new PendingSettlements(markets, orders);
        Clearing clearing = new Clearing(orders, ledger, positions, fees, orderEvents, marketEvents, rules);
        derivativeMatching = new DerivativeMatching(
                orders, ledger, clearing, reduceOnly, fees, incentives.discounts, parameters, markets.pools);
        funding = new PerpetualFunding(block, events, rules);
        finalSettlement =
                new FinalSettlement(orders, ledger, positions, poolCollector, funds, orderEvents, events, rules);
        lifecycle = new MarketLifecycle(markets, orders, settlements, finalSettlement, funding, parameters, block);

        proposals = new PendingProposals(events);
        changes = new ChangePublisher(
                markets, marketEvents, ledger, derivativeMatching, positions, funds.redemptions, derivativeMarkets);
        dispatcher = new CommandDispatcher(accounts, accountControls, block, changes, events, answers, refusal, ledger);
        access = new AccessControl(events, refusal, accounts, dispatcher::dispatch, cancels::cancelAll, rules);
    }

    /** What is wrong, in words. Besides the invariants, it scans for positions that a liquidation index has missed. */
    public List<String> audit() {
        List<String> faults = InvariantChecker.faultsOf(this);
        faults.addAll(new LiquidationIndexChecker(parameters).faultsOf(derivativeMarkets.all()));
        return faults;
    }

    public long waitingPositions() {
        return liquidationIndexes.waitingPositions();
    }

    /** The sum of the parts' estimates, each of which takes constant time. */
    public long heapBytes() {
        return HeapCost.EMPTY_EXCHANGE
                + (long) denoms.all().size() * HeapCost.DENOM
                + accounts.heapBytes()
                + accountControls.heapBytes()
                + references.heapBytes()
                + access.heapBytes()
                + markets.heapBytes()
                + orders.heapBytes()
                + derivativeMarkets.reservedHeapBytes()
                + derivativeMarkets.queueHeapBytes()
                + crossPools.heapBytes()
                + feeds.heapBytes()
                + funds.heapBytes()
                + incentives.heapBytes()
                + proposals.heapBytes();
    }
}
