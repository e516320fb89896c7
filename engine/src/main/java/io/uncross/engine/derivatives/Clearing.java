package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.ClearingPlan.PlannedFill;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.OrderEvents;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.TradeKind;
import java.util.List;

/**
 * Settles a matched round. It first plans every fill, so that the solvency test can still turn the whole round down, and
 * only then applies them.
 */
public final class Clearing {
    private final OrderManager orders;
    private final Ledger ledger;
    private final PositionKeeper positions;
    private final Fees fees;
    private final OrderEvents orderEvents;
    private final MarketEvents marketEvents;
    private final Rules rules;

    private final MarginCalculator margins = new MarginCalculator();
    private final Netting netting = new Netting();
    private final FixedPoint makersNotional = new FixedPoint();
    private final FixedPoint fillNotional = new FixedPoint();

    public Clearing(
            OrderManager orders,
            Ledger ledger,
            PositionKeeper positions,
            Fees fees,
            OrderEvents orderEvents,
            MarketEvents marketEvents,
            Rules rules) {
        this.orders = orders;
        this.ledger = ledger;
        this.positions = positions;
        this.fees = fees;
        this.orderEvents = orderEvents;
        this.marketEvents = marketEvents;
        this.rules = rules;
    }

    /** Works out the round's fills at their real prices, on the projected positions, and returns the plan it was given. */
    ClearingPlan plan(MatchingRound round, ClearingPlan plan) {
        plan.clear();
        for (int i = 0; i < round.accounts.size(); i++) {
            DerivativeAccount account = round.accounts.get(i);
            round.market.applyFunding(account.projected.copy(account.position));
            account.projectedAvailable = account.quote.available();
            account.cannotPay = false;
            if (account.member != null) {
                round.poolChecks.startPlan(account.member);
            }
        }
        if (round.isAuction) {
            planAt(round.clearingPrice, round.buysPass.visited(true), round, plan);
            planAt(round.clearingPrice, round.buysPass.visited(false), round, plan);
        } else {
            planMarketOrders(round.sellsPass, false, round, plan);
            planMarketOrders(round.buysPass, true, round, plan);
        }
        return plan;
    }

    /** Applies the planned fills, and the funding of every position that the round came to. */
    void apply(MatchingRound round, ClearingPlan plan) {
        DerivativeMarket market = round.market;
        if (round.isAuction && plan.size() > 0) {
            marketEvents.traded(market, TradeKind.AUCTION, round.clearingPrice, round.quantity());
        }
        for (int i = 0; i < plan.size(); i++) {
            apply(plan.get(i), round);
        }
        ledger.credit(market.balance, plan.marketChange.floor());
        ledger.addOverdrafts(market.quote, plan.overdrafts.floor());
        for (int i = 0; i < round.accounts.size(); i++) {
            DerivativeAccount account = round.accounts.get(i);
            if (!account.projected.isSameAs(account.position)) {
                positions.set(account, account.projected);
            }
        }
    }

    /** Market orders share the mean price of the resting orders, which each settle at their own. */
    private void planMarketOrders(Matcher pass, boolean buys, MatchingRound round, ClearingPlan plan) {
        if (pass.quantity() == 0) {
            return;
        }
        FixedPoint total = round.market.matchedNotional(makersNotional, pass.visited(!buys));
        long meanPrice =
                round.market.priceOf(fillNotional, total, pass.quantity()).round();
        List<BookOrder> takers = pass.visited(buys);
        for (int i = 0; i < takers.size(); i++) {
            DerivativeOrder taker = DerivativeOrder.of(takers.get(i));
            if (taker.matched() > 0) {
                planFill(
                        taker,
                        meanPrice,
                        fillNotional.set(total).timesRatio(taker.matched(), pass.quantity()),
                        round,
                        plan);
            }
        }
        planAt(OrderBook.NO_PRICE, pass.visited(!buys), round, plan);
    }

    /** Plans the orders that matched at one price, or with no price each at its own. */
    private void planAt(long price, List<BookOrder> visited, MatchingRound round, ClearingPlan plan) {
        for (int i = 0; i < visited.size(); i++) {
            DerivativeOrder order = DerivativeOrder.of(visited.get(i));
            if (order.matched() > 0) {
                long fillPrice = price == OrderBook.NO_PRICE ? order.price() : price;
                planFill(
                        order, fillPrice, round.market.notional(fillNotional, fillPrice, order.matched()), round, plan);
            }
        }
    }

    private void planFill(
            DerivativeOrder order, long price, FixedPoint notional, MatchingRound round, ClearingPlan plan) {
        DerivativeMarket market = round.market;
        DerivativePosition position = order.account().projected;
        PlannedFill fill = plan.add(order, price);
        fees.assess(fill.fee, order, notional, round.feeRate(order));
        netting.net(
                position,
                order.isBuy(),
                order.matched(),
                notional,
                margins.fillMargin(order, order.unfilled(), order.matched(), notional),
                fill.netted);
        fill.traderFee = fill.fee.ofTrader().ceil();
        fill.holdAfter = order.stage() == OrderStage.MARKET
                ? 0
                : Math.min(order.hold(), market.holdFor(order, order.unmatched(), market.makerRate()));
        if (order.isLiquidation) {
            plan.liquidationPayout = fill.netted.payout;
            plan.liquidationPrice = price;
            plan.liquidationNotional.set(notional);
            fill.quoteChange = 0;
            return;
        }
        fill.quoteChange = fill.netted.payout - fill.netted.locked - fill.traderFee;
        PoolMember member = order.account().member;
        if (member != null) {
            plan.fits &= !plan.marketChange
                    .add(fill.netted.locked - fill.netted.payout)
                    .isSaturated();
            if (!(round.poolChecks.projectFill(member, order, notional, fill.fee.ofTrader())
                    && projectDebt(fill, plan))) {
                noteUnpayable(order, plan);
            }
            return;
        }
        long shortfall = -(fill.quoteChange + order.hold() - fill.holdAfter);
        boolean positionPays = shortfall > 0 && position.isOpen() && !market.isBinary();
        if (positionPays) {
            position.addMargin(-shortfall);
            fill.quoteChange += shortfall;
        } else if (shortfall > 0) {
            plan.overdrafts.add(shortfall);
        }
        plan.fits &= !plan.marketChange.add(-fill.quoteChange - fill.traderFee).isSaturated();
        if (rules.has(RuleChange.NO_FILL_OVERDRAWS)) {
            projectBalance(fill, positionPays, plan);
        }
    }

    /**
     * Notes an order whose fill would overdraw its subaccount, or would pass the bill to a position that has nothing left, and
     * so to the fund.
     */
    private void projectBalance(PlannedFill fill, boolean positionPays, ClearingPlan plan) {
        DerivativeOrder order = fill.order;
        DerivativeAccount account = order.account();
        long before = account.projectedAvailable;
        account.projectedAvailable += fill.quoteChange + (order.isDraft() ? 0 : order.hold()) - fill.holdAfter;
        boolean unpayable = account.projectedAvailable < Math.min(0, before)
                || (positionPays && margins.hasNothingLeft(order.market(), account.projected));
        if (unpayable) {
            noteUnpayable(order, plan);
        }
    }

    /** A cross fill may take its balance below 0. Returns whether the debts in the denom stay within the ledger's range. */
    private static boolean projectDebt(PlannedFill fill, ClearingPlan plan) {
        DerivativeAccount account = fill.order.account();
        long after = account.projectedAvailable + fill.quoteChange;
        long borrowed = Math.max(0, Math.min(0, account.projectedAvailable) - Math.min(0, after));
        long limit = fill.netted.locked > 0 ? NumericLimits.POOL_DEBT : 2 * NumericLimits.POOL_DEBT;
        if (borrowed > 0 && borrowed > limit - account.quote.denom.debts() - plan.poolDebt.floor()) {
            return false;
        }
        plan.poolDebt.add(borrowed);
        account.projectedAvailable = after;
        return true;
    }

    /** Of one subaccount only the first is noted, since its later fills may be good without that one. */
    private static void noteUnpayable(DerivativeOrder order, ClearingPlan plan) {
        if (!order.account().cannotPay) {
            order.account().cannotPay = true;
            plan.unpayable.add(order);
        }
    }

    private void apply(PlannedFill fill, MatchingRound round) {
        DerivativeOrder order = fill.order;
        orders.setHold(order, fill.holdAfter);
        ledger.credit(order.account().quote, fill.quoteChange);
        fees.collect(fill.fee, order, fill.traderFee);
        if (order.isBuy()) {
            round.market.funding.addTrades(fill.fee.notional(), order.matched());
            if (round.market.isBinary()) {
                round.market.addToMeanPrice(fill.fee.notional(), order.matched());
            }
        }
        if (order.stage() != OrderStage.MARKET) {
            order.account().markDirty(order.isBuy());
        }
        if (order.isMaker() && !round.isAuction) {
            marketEvents.taken(order);
        }
        FillRole role = order.isLiquidation ? FillRole.LIQUIDATION : order.isMaker() ? FillRole.MAKER : FillRole.TAKER;
        orderEvents.filled(order, role, fill.price, fill.traderFee, fill.fee.ofRecipient(), fill.quoteChange);
        order.account().beforeResize(order);
        BookSide.fill(order);
        order.account().afterResize(order);
    }
}
