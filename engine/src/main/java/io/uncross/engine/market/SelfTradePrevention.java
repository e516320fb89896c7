package io.uncross.engine.market;

import io.uncross.engine.book.BookOrder;
import io.uncross.engine.book.Matcher;
import io.uncross.protocol.sbe.SelfTrade;
import java.util.List;

/** Keeps a guarded order from trading with its own account, over all the account's subaccounts. */
public enum SelfTradePrevention implements Matcher.SelfTradeCheck {
    /** For a liquidation, and for an auction in a market that has no guarded order. */
    OFF,
    /** For market orders: the two orders of a match are not of one account. */
    BY_PAIR,
    /** For an auction, where at one price it does not matter who is paired with whom: no account is on both sides. */
    BY_SIDE;

    public static SelfTradePrevention forAuctionIn(ListedMarket market) {
        return market.guardedOrders == 0 ? OFF : BY_SIDE;
    }

    @Override
    public boolean skipsEither(BookOrder buy, BookOrder sell) {
        if (this == OFF) {
            return false;
        }
        if ((buy.isGuarded() || sell.isGuarded()) && portfolioOf(buy) == portfolioOf(sell)) {
            boolean buyIsNewer = buy.id() > sell.id();
            skipByMode(buyIsNewer ? buy : sell, buyIsNewer ? sell : buy);
            return true;
        }
        return this == BY_SIDE && (skipIfOnOtherSide(buy) || skipIfOnOtherSide(sell));
    }

    @Override
    public void onMatch(BookOrder buy, BookOrder sell) {
        if (this == BY_SIDE) {
            portfolioOf(buy).onMatch(true, buy.isGuarded());
            portfolioOf(sell).onMatch(false, sell.isGuarded());
        }
    }

    @Override
    public void onWalkEnd(List<BookOrder> visited) {
        for (int i = 0; this == BY_SIDE && i < visited.size(); i++) {
            portfolioOf(visited.get(i)).forgetMatches();
        }
    }

    private static void skipByMode(BookOrder newer, BookOrder older) {
        SelfTrade mode = newer.isGuarded() ? newer.selfTrade() : older.selfTrade();
        if (mode != SelfTrade.CANCEL_OLDEST) {
            newer.skipAsSelfTrade();
        }
        if (mode != SelfTrade.CANCEL_NEWEST) {
            older.skipAsSelfTrade();
        }
    }

    private static boolean skipIfOnOtherSide(BookOrder order) {
        Portfolio owner = portfolioOf(order);
        boolean conflicts =
                order.isGuarded() ? owner.hasMatched(!order.isBuy()) : owner.hasMatchedGuarded(!order.isBuy());
        if (conflicts) {
            order.skipAsSelfTrade();
        }
        return conflicts;
    }

    private static Portfolio portfolioOf(BookOrder order) {
        return WorkingOrder.of(order).account().portfolio;
    }
}
