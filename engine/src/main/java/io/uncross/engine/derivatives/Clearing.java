package io.uncross.engine.derivatives;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Walk;
import io.uncross.engine.incentives.Fee;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.TradeKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Settles a decided round. It first plans every fill, so that the solvency test can still turn the whole round down,
 * and only then applies them.
 */
public final class Clearing {
    /** What one order's fill will do. */
    @SuppressWarnings("NullAway.Init") // It is reused, and filled in before each use.
    private static final class PlannedFill {
        final Fee fee = new Fee();
        DerivativeOrder order;
        long price;
        long traderFee;
        long quoteChange;
        long holdAfter;
    }

    private final Core core;
    private final Incentives incentives;
    private final MarginTests tests = new MarginTests();
    private final Netting netting = new Netting();
    private final List<PlannedFill> fills = new ArrayList<>();
    private final Exact marketChange = new Exact();
    private final Exact overdrawn = new Exact();
    private int fillCount;
    private boolean fits;

    /** What the liquidation order of the planned round frees of its position, and its price. */
    private long liquidationPayout;

    private long liquidationPrice;

    Clearing(Core core, Incentives incentives) {
        this.core = core;
        this.incentives = incentives;
    }

    /** Works out the round's fills at their real prices, on the trial positions. It changes nothing else. */
    public void plan(Round round) {
        fillCount = 0;
        fits = true;
        marketChange.set(0);
        overdrawn.set(round.market.quote.overdrawn);
        for (int i = 0; i < round.seats.size(); i++) {
            DerivativeSeat seat = round.seats.get(i);
            round.market.applyFunding(seat.trial.copy(seat.position));
        }
        if (round.isAuction) {
            planAt(round, round.buysPass.buys, round.clearingPrice);
            planAt(round, round.buysPass.sells, round.clearingPrice);
        } else {
            planPass(round, round.sellsPass, false);
            planPass(round, round.buysPass, true);
        }
    }

    public long liquidationPayout() {
        return liquidationPayout;
    }

    public long liquidationPrice() {
        return liquidationPrice;
    }

    /** The solvency test: whether the market and its fund can pay for the planned round and this much besides. */
    public boolean isSolvent(DerivativeMarket market, long alsoPaidOut) {
        long cover = market.balance.total() + market.fundBalance();
        return fits && overdrawn.floor() <= Limits.GROWN_EXPOSURE && marketChange.floor() - alsoPaidOut >= -cover;
    }

    /** Applies the planned fills, and the funding of every position that the round reached. */
    public void apply(Round round) {
        DerivativeMarket market = round.market;
        if (round.isAuction && fillCount > 0) {
            core.marketEvents.traded(market, TradeKind.AUCTION, round.clearingPrice, round.quantity());
        }
        for (int i = 0; i < fillCount; i++) {
            apply(fills.get(i), round);
        }
        core.ledger.credit(market.balance, marketChange.floor());
        market.quote.overdrawn = overdrawn.floor();
        for (int i = 0; i < round.seats.size(); i++) {
            DerivativeSeat seat = round.seats.get(i);
            if (!seat.trial.isSameAs(seat.position)) {
                market.setPosition(seat, seat.trial);
            }
        }
    }

    /** Market orders share the mean price of the resting orders, which each settle at their own. */
    private void planPass(Round round, Walk pass, boolean buys) {
        if (pass.quantity() == 0) {
            return;
        }
        Exact total = pass.notionalOf(!buys, round.market);
        long meanPrice = round.market.priceOf(total, pass.quantity()).round();
        List<Order> takers = pass.reached(buys);
        for (int i = 0; i < takers.size(); i++) {
            if (takers.get(i).matched > 0) {
                PlannedFill fill = next(takers.get(i), meanPrice);
                fill.fee.notional.set(total).timesRatio(fill.order.matched, pass.quantity());
                plan(fill, round);
            }
        }
        planAt(round, pass.reached(!buys), Book.NO_PRICE);
    }

    /** Plans the orders that matched at one price, or with no price each at its own. */
    private void planAt(Round round, List<Order> orders, long price) {
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            if (order.matched > 0) {
                PlannedFill fill = next(order, price == Book.NO_PRICE ? order.price : price);
                round.market.notional(fill.fee.notional, fill.price, order.matched);
                plan(fill, round);
            }
        }
    }

    private PlannedFill next(Order order, long price) {
        if (fillCount == fills.size()) {
            fills.add(new PlannedFill());
        }
        PlannedFill fill = fills.get(fillCount++);
        fill.order = DerivativeOrder.of(order);
        fill.price = price;
        return fill;
    }

    private void plan(PlannedFill fill, Round round) {
        DerivativeMarket market = round.market;
        DerivativeOrder order = fill.order;
        Position position = order.owner().trial;
        Exact notional = fill.fee.notional;
        incentives.assess(fill.fee, order, round.feeRate(order));
        netting.net(
                position,
                order.isBuy,
                order.matched,
                notional,
                tests.fillMargin(order, order.unfilled, order.matched, notional));
        fill.traderFee = fill.fee.trader.ceil();
        fill.holdAfter = order.stage == OrderStage.MARKET
                ? 0
                : Math.min(order.hold, market.holdFor(order, order.unmatched(), market.makerRate));
        if (order.isLiquidation) {
            liquidationPayout = netting.payout;
            liquidationPrice = fill.price;
            fill.quoteChange = 0;
            return;
        }
        fill.quoteChange = netting.payout - netting.locked - fill.traderFee;
        long shortfall = -(fill.quoteChange + order.hold - fill.holdAfter);
        if (shortfall > 0 && position.isOpen() && !market.isBinary()) {
            position.addMargin(-shortfall);
            fill.quoteChange += shortfall;
        } else if (shortfall > 0) {
            overdrawn.add(shortfall);
        }
        fits &= !marketChange.add(-fill.quoteChange - fill.traderFee).isSaturated();
    }

    private void apply(PlannedFill fill, Round round) {
        DerivativeOrder order = fill.order;
        core.orders.setHold(order, fill.holdAfter);
        core.ledger.credit(order.seat.quote, fill.quoteChange);
        incentives.book(fill.fee, order, fill.traderFee);
        if (order.isBuy) {
            round.market.funding.addTrades(fill.fee.notional, order.matched);
        }
        if (order.stage != OrderStage.MARKET) {
            order.owner().stir(order.isBuy);
        }
        if (order.isMaker() && !round.isAuction) {
            core.marketEvents.taken(order);
        }
        FillRole role = order.isLiquidation ? FillRole.LIQUIDATION : order.isMaker() ? FillRole.MAKER : FillRole.TAKER;
        core.orderEvents.filled(order, role, fill.price, fill.traderFee, fill.fee.recipient, fill.quoteChange);
        Ladder.fill(order);
    }
}
