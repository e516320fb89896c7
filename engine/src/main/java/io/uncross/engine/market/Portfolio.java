package io.uncross.engine.market;

import java.util.ArrayList;
import java.util.List;

/** What one account has over all markets: its market accounts, and the count of their live orders. */
final class Portfolio {
    final List<MarketAccount> marketAccounts = new ArrayList<>();
    int liveOrders;

    // What the walk of an auction has matched so far, a bit for each side: of any order, and of a guarded one.
    private byte matchedSides;
    private byte guardedSides;

    void onMatch(boolean buy, boolean guarded) {
        matchedSides |= bitOf(buy);
        if (guarded) {
            guardedSides |= bitOf(buy);
        }
    }

    boolean hasMatched(boolean buy) {
        return (matchedSides & bitOf(buy)) != 0;
    }

    boolean hasMatchedGuarded(boolean buy) {
        return (guardedSides & bitOf(buy)) != 0;
    }

    void forgetMatches() {
        matchedSides = 0;
        guardedSides = 0;
    }

    private static byte bitOf(boolean buy) {
        return (byte) (buy ? 1 : 2);
    }
}
