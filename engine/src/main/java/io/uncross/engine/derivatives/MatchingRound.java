package io.uncross.engine.derivatives;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.BookPools;
import io.uncross.engine.book.BookSide;
import io.uncross.engine.book.Matcher;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.market.FillOrKillOrders;
import io.uncross.engine.market.MarketControls;
import io.uncross.engine.market.SelfTradePrevention;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Decides the fills of one round in a derivative market: a market phase, an auction, an atomic order or a liquidation.
 *
 * <p>Each order that matching comes to is tested against its account's projected position, into which each match is netted
 * at the order's own price. Deciding changes nothing that {@link #reset} does not undo.
 */
final class MatchingRound implements Matcher.RiskCheck {
    /** A market phase has two passes, sells and then buys. Any other round has only one of them. */
    final Matcher sellsPass;

    final Matcher buysPass;

    /** The accounts whose orders the round has come to. */
    final List<DerivativeAccount> accounts = new ArrayList<>();

    /** Holds a market order that has the round to itself: an atomic order or a liquidation. */
    final BookSide loneOrder;

    final DerivativeMarket market;
    final PoolRoundChecks poolChecks;

    /** The price of an auction that traded, else {@link OrderBook#NO_PRICE}. */
    long clearingPrice;

    boolean isAuction;

    /** Whether it is a market phase that is matched, and waits for its turn to be settled. */
    boolean awaitsSettlement;

    private final Fees fees;
    private final MarginCalculator margins = new MarginCalculator();
    private final Netting netting = new Netting();
    private final Netting.Result netted = new Netting.Result();
    private final FixedPoint notional = new FixedPoint();
    private final UnpayableOrders unpayable = new UnpayableOrders();
    private boolean isLiquidation;

    /** Of an auction: the reference price from before its new orders joined the book. */
    private long referencePrice;

    private boolean fallsBackToMid;

    /** What the matches so far could add to the open interest. */
    private long opened;

    /** An upper bound of their notional. */
    private long traded;

    /** What they do add to the open interest. It is followed only in a market that has limits. */
    private long openInterestChange;

    MatchingRound(DerivativeMarket market, Fees fees, PoolRoundChecks poolChecks, BookPools pools) {
        this.poolChecks = poolChecks;
        this.market = market;
        this.fees = fees;
        sellsPass = new Matcher(pools);
        buysPass = new Matcher(pools);
        loneOrder = new BookSide(false, pools);
    }

    long quantity() {
        return sellsPass.quantity() + buysPass.quantity();
    }

    /** Forgets the round. */
    void reset() {
        forgetMatches();
        unpayable.clear();
        awaitsSettlement = false;
        isAuction = false;
        isLiquidation = false;
    }

    /** The orders that it has come to, and that a later order has displaced since. */
    List<DerivativeOrder> displacedOrders() {
        return Stream.of(sellsPass, buysPass)
                .flatMap(pass -> Stream.concat(pass.visited(true).stream(), pass.visited(false).stream()))
                .map(DerivativeOrder::of)
                .filter(order -> order.displaced)
                .toList();
    }

    /** Matches the round again, with these orders invalid as well. */
    void rematchWithout(List<DerivativeOrder> orders) {
        unpayable.addAll(orders);
        forgetMatches();
        match();
    }

    /** Throws an auction's walk away with all that it found, cancels every fill-or-kill order, and walks again. */
    void rematchWithoutAny(FillOrKillOrders fillOrKill) {
        forgetMatches();
        unpayable.clear();
        fillOrKill.cancelAll(market);
        match();
    }

    @Override
    public boolean visit(BookOrder visited) {
        DerivativeOrder order = DerivativeOrder.of(visited);
        // An order that is displaced while its round waits keeps its matches, but gets none in a rematch.
        return passesTests(order, join(order.account())) && !order.displaced && !unpayable.contains(order);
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
        MarketControls controls = market.controls();
        if (controls != null
                && !tryChangeOpenInterest(
                        DerivativeOrder.of(buy), DerivativeOrder.of(sell), quantity, controls.maxOpenInterest())) {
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
        awaitsSettlement = true;
        match();
    }

    /** Matches one market order with the book. */
    void matchAlone(DerivativeOrder order) {
        isLiquidation = order.isLiquidation;
        loneOrder.add(order, order.price());
        match();
    }

    /** Matches the new orders with each other and with the book, and finds the one price of their fills. */
    void matchAuction(boolean clearingFallsBackToMid, FillOrKillOrders fillOrKill) {
        isAuction = true;
        fallsBackToMid = clearingFallsBackToMid;
        referencePrice = market.book.referencePrice();
        market.book.mergeNewOrders();
        fillOrKill.admit(market);
        match();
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

    private void match() {
        OrderBook book = market.book;
        BookOrder lone = loneOrder.first();
        SelfTradePrevention selfTrades = isAuction
                ? SelfTradePrevention.forAuctionIn(market)
                : isLiquidation ? SelfTradePrevention.OFF : SelfTradePrevention.BY_PAIR;
        if (isAuction) {
            buysPass.match(book.bids, book.asks, this, selfTrades);
            clearingPrice = buysPass.quantity() > 0 ? findClearingPrice() : OrderBook.NO_PRICE;
        } else if (lone == null) {
            sellsPass.match(book.bids, book.marketSells, this, selfTrades);
            buysPass.match(book.marketBuys, book.asks, this, selfTrades);
        } else if (lone.isBuy()) {
            buysPass.match(loneOrder, book.asks, this, selfTrades);
        } else {
            sellsPass.match(book.bids, loneOrder, this, selfTrades);
        }
    }

    private void forgetMatches() {
        sellsPass.reset();
        buysPass.reset();
        for (int i = 0; i < accounts.size(); i++) {
            accounts.get(i).inRound = false;
        }
        accounts.clear();
        clearingPrice = OrderBook.NO_PRICE;
        opened = 0;
        openInterestChange = 0;
        traded = 0;
    }

    /** Takes note of what a match does to the open interest, or returns false if it would raise that above the cap. */
    private boolean tryChangeOpenInterest(DerivativeOrder buy, DerivativeOrder sell, long quantity, long cap) {
        long change =
                buy.account() == sell.account() ? 0 : quantity - closedBy(buy, quantity) - closedBy(sell, quantity);
        if (change > 0 && market.openInterest + openInterestChange + change > cap) {
            return false;
        }
        openInterestChange += change;
        return true;
    }

    private static long closedBy(DerivativeOrder order, long quantity) {
        DerivativePosition position = order.account().projected;
        return position.isAgainst(order.isBuy()) ? Math.min(quantity, position.quantity) : 0;
    }

    private boolean passesTests(DerivativeOrder order, DerivativePosition position) {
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
        PoolMember member = order.account().member;
        if (member != null) {
            return (order.isReduceOnly() || margins.passesMarkTest(order, market.mark))
                    && poolChecks.visit(member, order, loneOrder.first(), feeRate(order));
        }
        return (!against
                        || margins.passesCloseTest(
                                order, position, Math.min(order.unmatched(), position.quantity), feeRate(order)))
                && (order.isReduceOnly() || margins.passesMarkTest(order, market.mark));
    }

    /** By the reference price if that decides it, and otherwise by the mark price. */
    private long findClearingPrice() {
        long bound = buysPass.priceBoundBy(referencePrice);
        if (bound != OrderBook.NO_PRICE) {
            return bound;
        }
        boolean markClears = buysPass.nearestTo(market.mark) == market.mark;
        return market.mark == OrderBook.NO_PRICE || (fallsBackToMid && !markClears)
                ? buysPass.priceByBook(referencePrice)
                : buysPass.nearestTo(market.mark);
    }

    /** Takes an account into the round, and returns its projected position. */
    private DerivativePosition join(DerivativeAccount account) {
        if (!account.inRound) {
            account.inRound = true;
            accounts.add(account);
            market.applyFunding(account.projected.copy(account.position));
            if (account.member != null) {
                poolChecks.join(account.member, loneOrder.first());
            }
        }
        return account.projected;
    }

    private void project(DerivativeOrder order, long quantity) {
        market.notional(notional, order.price(), quantity);
        long margin = margins.fillMargin(order, order.unmatched(), quantity, notional);
        netting.net(order.account().projected, order.isBuy(), quantity, notional, margin, netted);
    }
}
