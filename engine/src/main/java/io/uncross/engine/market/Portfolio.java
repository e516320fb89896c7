package io.uncross.engine.market;

import java.util.ArrayList;
import java.util.List;

/** What one account has over all markets: its market accounts, and the count of their live orders. */
final class Portfolio {
    final List<MarketAccount> marketAccounts = new ArrayList<>();
    int liveOrders;

    /** Those of them that have had an order since they were last listed. An order that leaves does not look here. */
    private final List<MarketAccount> mayHaveOrders = new ArrayList<>(0);

    // What the walk of an auction has matched so far, a bit for each side: of any order, and of a guarded one.
    private byte matchedSides;
    private byte guardedSides;

    void noteOrderOf(MarketAccount account) {
        account.mayHaveOrders = true;
        mayHaveOrders.add(account);
    }

    /** In no fixed order. It forgets the others, so no empty account is looked at twice. */
    List<MarketAccount> collectAccountsWithOrders() {
        mayHaveOrders.forEach(account -> account.mayHaveOrders = account.hasOrders());
        mayHaveOrders.removeIf(account -> !account.mayHaveOrders);
        return mayHaveOrders;
    }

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
