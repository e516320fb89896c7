package io.uncross.engine.accounts;

import io.uncross.protocol.sbe.Place;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Watches the ledger through one command, at the price of a sum and a comparison for each change: the changes must add up
 * to nothing in each denom, and none may leave a debt. Within a command a balance may dip, as the fee pool does in a round.
 */
final class LedgerCheck {
    /** The balances that were below 0 at some moment of the command, and what each had when it was first seen. */
    private final List<LedgerBalance> watched = new ArrayList<>();

    private final LongArrayList availableAtFirst = new LongArrayList();

    /** Each denom has a weight of its own, so one sum, which may wrap, serves for all. */
    private long weightedChange;

    private boolean isWatching;

    void onTotalChanged(LedgerBalance balance, long amount) {
        weightedChange += amount * balance.denom.checksumWeight;
    }

    void onAvailableChanged(LedgerBalance balance, long before) {
        if ((before | balance.available) < 0) {
            watch(balance, before);
        }
    }

    private void watch(LedgerBalance balance, long before) {
        if (!balance.isWatched && balance.place != Place.OUTSIDE) {
            balance.isWatched = true;
            isWatching = true;
            watched.add(balance);
            availableAtFirst.add(before);
        }
    }

    /** Returns what is broken, or null, and starts afresh. */
    @Nullable
    String endCommand() {
        if (weightedChange == 0 && !isWatching) {
            return null;
        }
        return findBreach();
    }

    private @Nullable String findBreach() {
        String breach = weightedChange == 0 ? null : "the command's changes of money do not add up to 0 in each denom";
        for (int i = 0; i < watched.size(); i++) {
            LedgerBalance balance = watched.get(i);
            balance.isWatched = false;
            // A debt from before the rules forbade it may stay, or shrink.
            if (balance.debt() > 0 && balance.available < availableAtFirst.get(i)) {
                breach = balance + " is overdrawn by " + balance.debt() + " units";
            }
        }
        watched.clear();
        availableAtFirst.clear();
        weightedChange = 0;
        isWatching = false;
        return breach;
    }
}
