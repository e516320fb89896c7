package io.uncross.engine.derivatives;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookPools;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides the fills of one round in a derivative market: a market phase, an auction, an atomic order or a liquidation.
 *
 * <p>Each order that matching comes to is tested against its account's projected position, into which each match is netted
 * at the order's own price. Deciding changes nothing that {@link #reset} does not undo.
 */
final class MatchingRound implements Matcher.RiskCheck {
    /** A market phase has two passes, sells and then buys. Any other round has only one of them. */
    final Matcher sellsPass = new Matcher();

    final Matcher buysPass = new Matcher();

    /** The accounts whose orders the round has come to. */
    final List<DerivativeAccount> accounts = new ArrayList<>();

    /** Holds a market order that has the round to itself: an atomic order or a liquidation. */
    final BookSide loneOrder;

    final DerivativeMarket market;

    /** The price of an auction that traded, else {@link OrderBook#NO_PRICE}. */
    long clearingPrice;

    boolean isAuction;

    private final Fees fees;
    private final MarginCalculator margins = new MarginCalculator();
    private final Netting netting = new Netting();
    private final Netting.Result netted = new Netting.Result();
    private final FixedPoint notional = new FixedPoint();
    private boolean isLiquidation;

    /** What the matches so far could add to the open interest. */
    private long opened;

    /** An upper bound of their notional. */
    private long traded;

    MatchingRound(DerivativeMarket market, Fees fees, BookPools pools) {
        this.market = market;
        this.fees = fees;
        loneOrder = new BookSide(false, pools);
    }

    long quantity() {
        return sellsPass.quantity() + buysPass.quantity();
    }

    /** Forgets the round. */
    void reset() {
        sellsPass.reset();
        buysPass.reset();
        for (int i = 0; i < accounts.size(); i++) {
            accounts.get(i).inRound = false;
        }
        accounts.clear();
        clearingPrice = OrderBook.NO_PRICE;
        isAuction = false;
        isLiquidation = false;
        opened = 0;
        traded = 0;
    }

    @Override
    public boolean visit(BookOrder visited) {
        DerivativeOrder order = DerivativeOrder.of(visited);
        return isValid(order, join(order.account()));
    }

    @Override
    public boolean tryMatch(BookOrder buy, BookOrder sell, long quantity) {
        // No fill is above the buy's price, and a market buy's is that of the resting sell.
        long highest = market.notional(
                        notional, buy.stage() == OrderStage.MARKET ? sell.price() : buy.price(), quantity)
                .ceil();
        long opening = DerivativeOrder.of(buy).isReduceOnly()
                        || DerivativeOrder.of(sell).isReduceOnly()
                ? 0
                : quantity;
        if (traded + highest > NumericLimits.EXPOSURE + 1
                || quantity() + quantity > NumericLimits.GROWN_EXPOSURE
                || (opening > 0 && !market.isWithinLimits(market.openInterest + opened + opening))) {
            return false;
        }
        traded += highest;
        opened += opening;
        project(DerivativeOrder.of(buy), quantity);
        project(DerivativeOrder.of(sell), quantity);
        return true;
    }

    /** Matches the block's market orders with the book. */
    void matchMarketPhase() {
        sellsPass.match(market.book.bids, market.book.marketSells, this);
        buysPass.match(market.book.marketBuys, market.book.asks, this);
    }

    /** Matches one market order with the book. */
    void matchAlone(DerivativeOrder order) {
        isLiquidation = order.isLiquidation;
        loneOrder.add(order, order.price());
        if (order.isBuy()) {
            buysPass.match(loneOrder, market.book.asks, this);
        } else {
            sellsPass.match(market.book.bids, loneOrder, this);
        }
    }

    /** Matches the new orders with each other and with the book, and finds the one price of their fills. */
    void matchAuction(boolean fallsBackToMid) {
        OrderBook book = market.book;
        long reference = book.referencePrice();
        isAuction = true;
        book.mergeNewOrders();
        buysPass.match(book.bids, book.asks, this);
        if (buysPass.quantity() > 0) {
            clearingPrice = buysPass.priceBoundBy(reference);
            if (clearingPrice == OrderBook.NO_PRICE) {
                clearingPrice = priceByMark(reference, fallsBackToMid);
            }
        }
    }

    /** The rate that an order pays in this round. A liquidation charges its position nothing, and pays no rebate. */
    long feeRate(DerivativeOrder order) {
        long rate = order.isLiquidation ? 0 : fees.rateOf(order);
        return isLiquidation ? Math.max(0, rate) : rate;
    }

    /** A pass that traded takes in the accounts of all its market orders, but applies no funding to those it never came to. */
    void joinAccountsOf(BookSide marketOrders, Matcher pass) {
        for (BookOrder order = pass.quantity() > 0 ? marketOrders.first() : null;
                order != null;
                order = BookSide.after(order)) {
            DerivativeAccount account = DerivativeOrder.of(order).account();
            if (!account.inRound) {
                join(account).copy(account.position);
            }
        }
    }

    private boolean isValid(DerivativeOrder order, DerivativePosition position) {
        boolean against = position.isAgainst(order.isBuy());
        if (order.isReduceOnly() && (!against || order.unmatched() > position.quantity)) {
            return false;
        }
        if (!against
                && (position.margin > NumericLimits.EXPOSURE || position.cost.floor() > NumericLimits.EXPOSURE)
                && position.isOpen()) {
            return false;
        }
        if (market.isBinary() || order.isLiquidation) {
            return true;
        }
        return (!against
                        || margins.passesCloseTest(
                                order, position, Math.min(order.unmatched(), position.quantity), feeRate(order)))
                && (order.isReduceOnly() || margins.passesMarkTest(order, market.mark));
    }

    private long priceByMark(long reference, boolean fallsBackToMid) {
        boolean markClears = buysPass.nearestTo(market.mark) == market.mark;
        return market.mark == OrderBook.NO_PRICE || (fallsBackToMid && !markClears)
                ? buysPass.priceByBook(reference)
                : buysPass.nearestTo(market.mark);
    }

    /** Takes an account into the round, and returns its projected position. */
    private DerivativePosition join(DerivativeAccount account) {
        if (!account.inRound) {
            account.inRound = true;
            accounts.add(account);
            market.applyFunding(account.projected.copy(account.position));
        }
        return account.projected;
    }

    private void project(DerivativeOrder order, long quantity) {
        market.notional(notional, order.price(), quantity);
        long margin = margins.fillMargin(order, order.unmatched(), quantity, notional);
        netting.net(order.account().projected, order.isBuy(), quantity, notional, margin, netted);
    }
}
