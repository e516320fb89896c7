package io.uncross.engine.accounts;

import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Place;

/** The money of one denom in one place. Only the {@link Ledger} changes it. */
public final class LedgerBalance {
    public final Place place;
    public final int owner;
    public final long number;
    public final Denom denom;
    long available;
    long total;

    /** Whether a change must queue it for publishing. It need not if it is queued already, or belongs to no account. */
    boolean queuesOnChange;

    public LedgerBalance(Place place, int owner, long number, Denom denom) {
        this.place = place;
        this.owner = owner;
        this.number = number;
        this.denom = denom;
        queuesOnChange = isOfAccount();
    }

    public long available() {
        return available;
    }

    public long total() {
        return total;
    }

    public boolean isEmpty() {
        return total == 0 && available == 0;
    }

    public void write(StateWriter out) {
        out.putLong(available).putLong(total);
    }

    public void read(StateReader in) {
        available = in.getLong();
        total = in.getLong();
    }

    int audience() {
        return isOfAccount() ? owner : Templates.OPERATOR;
    }

    private boolean isOfAccount() {
        return place == Place.WALLET || place == Place.SUBACCOUNT || place == Place.STAKE;
    }
}
