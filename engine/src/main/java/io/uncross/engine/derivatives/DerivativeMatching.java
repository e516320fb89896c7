package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookPools;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.market.FillOrKillOrders;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Runs the rounds of derivative markets, and clears away after each: spent orders, and orders with no backing. */
public final class DerivativeMatching {
    private final OrderManager orders;
    private final Ledger ledger;
    private final Clearing clearing;
    private final ReduceOnlyRules reduceOnly;

    private final Fees fees;
    private final FeeDiscounts discounts;
    private final Parameters parameters;
    private final BookPools pools;
    private final FillOrKillOrders fillOrKill;
    private final PoolRoundChecks poolChecks;

    private final IntObjectHashMap<MatchingRound> rounds = new IntObjectHashMap<>();
    private final ClearingPlan reusedPlan = new ClearingPlan();

    public DerivativeMatching(
            OrderManager orders,
            Ledger ledger,
            Clearing clearing,
            ReduceOnlyRules reduceOnly,
            Fees fees,
            FeeDiscounts discounts,
            Parameters parameters,
            BookPools pools) {
        this.orders = orders;
        this.ledger = ledger;
        this.clearing = clearing;
        this.reduceOnly = reduceOnly;

        this.fees = fees;
        this.discounts = discounts;
        this.parameters = parameters;
        this.pools = pools;
        fillOrKill = new FillOrKillOrders(orders);
        poolChecks = new PoolRoundChecks(parameters);
    }

    /** All markets' market phases are matched before any is settled, so each market has a round of its own. */
    public void matchMarketPhase(DerivativeMarket market) {
        roundOf(market).matchMarketPhase();
    }

    /** Matches the market phase again first, if it has been undone. */
    public RoundOutcome settleMarketPhase(DerivativeMarket market) {
        MatchingRound round = roundOf(market);
        if (!round.awaitsSettlement) {
            round.matchMarketPhase();
        }
        ClearingPlan plan = planPayable(round);
        if (!plan.isSolvent(market, 0)) {
            if (market.canBeRescued()) {
                undoMarketPhase(market);
            }
            round.reset();
            return RoundOutcome.INSOLVENT;
        }
        round.joinAccountsOf(market.book.marketSells, round.sellsPass);
        round.joinAccountsOf(market.book.marketBuys, round.buysPass);
        settleMarketOrders(round, plan, true);
        return RoundOutcome.SETTLED;
    }

    /** Forgets the matches of a market phase that is not yet settled, so that the market's orders can be cancelled. */
    public void undoMarketPhase(DerivativeMarket market) {
        MatchingRound round = roundOf(market);
        if (round.awaitsSettlement) {
            List<DerivativeOrder> displaced = round.displacedOrders();
            round.reset();
            reduceOnly.cancel(displaced);
        }
    }

    public RoundOutcome runAuction(DerivativeMarket market) {
        MatchingRound round = roundOf(market);
        reduceOnly.prune(market);
        round.matchAuction(parameters.isOn(Parameter.CLEARING_FALLS_BACK_TO_MID), fillOrKill);
        ClearingPlan plan = planPayable(round);
        if (fillOrKill.isAnyPartlyFilled(market, round.buysPass)) {
            round.rematchWithoutAny(fillOrKill);
            plan = planPayable(round);
        }
        if (!plan.isSolvent(market, 0)) {
            round.reset();
            return RoundOutcome.INSOLVENT;
        }
        clearing.apply(round, plan);
        // The orders that the auction used up or found invalid still count as backing here.
        sweep(round.accounts);
        removeSpent(round.buysPass);
        round.reset();
        orders.restNewOrders(market);
        market.collectRemainder(ledger);
        return RoundOutcome.SETTLED;
    }

    /** Decides afresh an auction that was insolvent. */
    public RoundOutcome rerunAuction(DerivativeMarket market) {
        market.book.unmergeNewOrders();
        return runAuction(market);
    }

    /**
     * Matches the draft of an atomic order or of a liquidation with the book, and plans its fills. The caller then either
     * opens the draft and calls {@link #settleAlone}, or calls {@link #abandon}.
     */
    public ClearingPlan planAlone(DerivativeOrder draft) {
        MatchingRound round = roundOf(draft.market());
        round.matchAlone(draft);
        return planPayable(round);
    }

    /** A liquidation sweeps nobody. */
    public void settleAlone(DerivativeOrder order, ClearingPlan plan) {
        settleMarketOrders(roundOf(order.market()), plan, !order.isLiquidation);
    }

    /** Undoes {@link #planAlone}, and discards the draft. */
    public void abandon(DerivativeOrder draft) {
        roundOf(draft.market()).reset();
        BookSide.remove(draft);
        orders.discard(draft);
    }

    /** Ends a market's block: sweeps its dirty accounts, and forgets whom it had to prune. */
    public void endBlock(DerivativeMarket market) {
        // Sweeping may make more of them dirty, so the list is read as it grows.
        for (int i = 0; i < market.dirtyAccounts.size(); i++) {
            DerivativeAccount account = market.dirtyAccounts.get(i);
            if (needsSweep(account.buys) || needsSweep(account.sells)) {
                sweep(account);
            }
        }
        market.clearDirtyAccounts();
        for (int i = 0; i < market.accountsToPrune.size(); i++) {
            market.accountsToPrune.get(i).toPrune = false;
        }
        market.accountsToPrune.clear();
        reusedPlan.trim();
    }

    /** Applies a planned round of market orders, and cancels what is left of them. */
    private void settleMarketOrders(MatchingRound round, ClearingPlan plan, boolean sweeps) {
        DerivativeMarket market = round.market;
        boolean tradesAlone = !round.loneOrder.isEmpty();
        clearing.apply(round, plan);
        removeSpent(round.sellsPass);
        removeSpent(round.buysPass);
        if (tradesAlone) {
            orders.cancelAll(round.loneOrder, CancelReason.UNFILLED);
            discounts.addActivity();
        } else {
            orders.cancelAll(market.book.marketSells, CancelReason.UNFILLED);
            orders.cancelAll(market.book.marketBuys, CancelReason.UNFILLED);
        }
        for (int i = 0; i < round.accounts.size(); i++) {
            DerivativeAccount account = round.accounts.get(i);
            if (!account.toPrune) {
                account.toPrune = true;
                market.accountsToPrune.add(account);
            }
        }
        if (sweeps) {
            sweep(round.accounts);
            market.collectRemainder(ledger);
        }
        round.reset();
    }

    /** Fills are applied in another order and at other prices than they are matched, so only the plan shows who can pay. */
    private ClearingPlan planPayable(MatchingRound round) {
        ClearingPlan plan = clearing.plan(round, reusedPlan);
        while (!plan.unpayable.isEmpty()) {
            List<DerivativeOrder> displaced = round.displacedOrders();
            round.rematchWithout(plan.unpayable);
            reduceOnly.cancel(displaced);
            plan = clearing.plan(round, reusedPlan);
        }
        return plan;
    }

    private MatchingRound roundOf(DerivativeMarket market) {
        MatchingRound round = rounds.get(market.id);
        if (round == null) {
            round = new MatchingRound(market, fees, poolChecks, pools);
            rounds.put(market.id, round);
        }
        return round;
    }

    private void removeSpent(Matcher pass) {
        removeSpent(pass.visited(true));
        removeSpent(pass.visited(false));
    }

    private void removeSpent(List<BookOrder> visited) {
        for (int i = 0; i < visited.size(); i++) {
            DerivativeOrder order = DerivativeOrder.of(visited.get(i));
            if (order.unfilled() == 0) {
                orders.retire(order);
            } else if (order.isSkipped() || order.displaced) {
                orders.cancel(order, order.displaced ? CancelReason.DISPLACED : order.skipReason());
            }
        }
    }

    private static boolean needsSweep(DerivativeAccount.SideCounts side) {
        return side.dirty && side.reduceOnlyConditionals > 0;
    }

    private void sweep(List<DerivativeAccount> accounts) {
        for (int i = 0; i < accounts.size(); i++) {
            sweep(accounts.get(i));
        }
    }

    /** Cancels the conditional orders of an account that has neither a position nor a vanilla order behind them. */
    public void sweep(DerivativeAccount account) {
        WorkingOrder order = account.conditionalOrders == 0 || account.isBacked() ? null : account.firstOrder();
        while (order != null) {
            WorkingOrder next = order.nextOfAccount();
            if (order.stage() == OrderStage.CONDITIONAL) {
                orders.cancel(order, CancelReason.SWEPT);
            }
            order = next;
        }
    }
}
