package io.uncross.engine.derivatives;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Walk;
import io.uncross.engine.incentives.Discounts;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.orders.Desk;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Runs the rounds of derivative markets, and clears away after each: spent orders, and orders with no backing. */
public final class DerivativeMatching {
    public final Clearing clearing;
    public final ReduceOnly reduceOnly;
    public final Closings closings;

    /** The queue of a market order that trades by itself: an atomic order or a liquidation. */
    public final Ladder alone;

    private final Core core;
    private final Discounts discounts;
    private final IntObjectHashMap<Round> rounds = new IntObjectHashMap<>();

    public DerivativeMatching(Core core, Incentives incentives) {
        this.core = core;
        discounts = incentives.discounts;
        clearing = new Clearing(core, incentives);
        reduceOnly = new ReduceOnly(core.orders);
        closings = new Closings(core);
        alone = new Ladder(false, core.markets.spares);
    }

    /** A market's round. Each has its own, since all market phases are decided before any is applied. */
    public Round roundOf(DerivativeMarket market, Desk desk) {
        Round round = rounds.get(market.id);
        if (round == null) {
            round = new Round(market, desk);
            rounds.put(market.id, round);
        }
        return round;
    }

    public void decideMarketPhase(Round round) {
        round.matchMarketOrders(round.market.book.marketSells, false);
        round.matchMarketOrders(round.market.book.marketBuys, true);
    }

    public void applyMarketPhase(Round round) {
        Book book = round.market.book;
        if (planOrHalt(round)) {
            round.touchOwners(round.sellsPass, book.marketSells);
            round.touchOwners(round.buysPass, book.marketBuys);
            finishMarketOrders(round, true);
        }
    }

    public void runAuction(Round round) {
        DerivativeMarket market = round.market;
        reduceOnly.prune(market);
        round.matchAuction(core.parameters.isOn(Parameter.CLEARING_FALLS_BACK_TO_MID));
        if (planOrHalt(round)) {
            clearing.apply(round);
            // The orders that the auction used up or found invalid still count as backing here.
            sweep(round.seats);
            removeSpent(round.buysPass);
            round.reset();
            core.orders.restArrivals(market);
            market.collectRemainder(core.ledger);
        }
    }

    /** Applies a planned round of market orders, and drops what is left of them. A liquidation sweeps nobody. */
    public void finishMarketOrders(Round round, boolean sweeps) {
        DerivativeMarket market = round.market;
        boolean tradesAlone = !alone.isEmpty();
        clearing.apply(round);
        removeSpent(round.sellsPass);
        removeSpent(round.buysPass);
        if (tradesAlone) {
            core.orders.cancelAll(alone, CancelReason.UNFILLED);
            discounts.addActivity();
        } else {
            core.orders.cancelAll(market.book.marketSells, CancelReason.UNFILLED);
            core.orders.cancelAll(market.book.marketBuys, CancelReason.UNFILLED);
        }
        for (int i = 0; i < round.seats.size(); i++) {
            DerivativeSeat seat = round.seats.get(i);
            if (!seat.toPrune) {
                seat.toPrune = true;
                market.seatsToPrune.add(seat);
            }
        }
        if (sweeps) {
            sweep(round.seats);
            market.collectRemainder(core.ledger);
        }
        round.reset();
    }

    /** Ends a market's block: sweeps the seats that it stirred, and forgets whom it touched. */
    public void endBlock(DerivativeMarket market) {
        // Sweeping may stir more, so the list is read as it grows.
        for (int i = 0; i < market.stirredSeats.size(); i++) {
            DerivativeSeat seat = market.stirredSeats.get(i);
            if (isExposed(seat.buys) || isExposed(seat.sells)) {
                sweep(seat);
            }
        }
        market.forgetStirring();
        for (int i = 0; i < market.seatsToPrune.size(); i++) {
            market.seatsToPrune.get(i).toPrune = false;
        }
        market.seatsToPrune.clear();
    }

    private boolean planOrHalt(Round round) {
        clearing.plan(round);
        if (clearing.isSolvent(round.market, 0)) {
            return true;
        }
        round.reset();
        closings.halt(round.market);
        return false;
    }

    private void removeSpent(Walk walk) {
        removeSpent(walk.buys);
        removeSpent(walk.sells);
    }

    private void removeSpent(List<Order> reached) {
        for (int i = 0; i < reached.size(); i++) {
            DerivativeOrder order = DerivativeOrder.of(reached.get(i));
            if (order.unfilled == 0) {
                core.orders.retire(order);
            } else if (order.dropped || order.displaced) {
                core.orders.cancel(order, order.displaced ? CancelReason.DISPLACED : CancelReason.INVALID);
            }
        }
    }

    private static boolean isExposed(DerivativeSeat.SideCounts side) {
        return side.stirred && side.reduceOnlyConditionals > 0;
    }

    private void sweep(List<DerivativeSeat> seats) {
        for (int i = 0; i < seats.size(); i++) {
            sweep(seats.get(i));
        }
    }

    /** Cancels the conditional orders of a seat that has nothing behind them. */
    private void sweep(DerivativeSeat seat) {
        Order order = seat.conditionalOrders == 0 || seat.isBacked() ? null : seat.firstOrder();
        while (order != null) {
            Order next = order.nextOwn();
            if (order.stage == OrderStage.CONDITIONAL) {
                core.orders.cancel(order, CancelReason.SWEPT);
            }
            order = next;
        }
    }
}
