package io.uncross.engine.accounts;

import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Place;
import org.jspecify.annotations.Nullable;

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

    boolean isWatched;

    /** For a market, the balance of its insurance fund. */
    private @Nullable LedgerBalance backing;
    /** For a balance of a cross pool, what it stands behind. */
    @Nullable
    Collateral collateral;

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

    /** How far it is below 0, beyond what backs it. A cross pool may owe, so its debt does not count. */
    public long debt() {
        return place == Place.OUTSIDE || collateral != null
                ? 0
                : Math.max(0, -(available + (backing == null ? 0 : backing.available)));
    }

    public @Nullable Collateral collateral() {
        return collateral;
    }

    public void setCollateral(@Nullable Collateral pool) {
        collateral = pool;
    }

    /** Whether the positions and orders that it stands behind can do without this much. Any but a cross pool's can. */
    public boolean checkCanSpare(long amount) {
        return collateral == null || collateral.checkCanSpare(amount);
    }

    public boolean isBackedBy(LedgerBalance fund) {
        return backing == fund;
    }

    public void setBacking(@Nullable LedgerBalance fund) {
        backing = fund;
    }

    @Override
    public String toString() {
        return place + " " + owner + "/" + number + " of denom " + denom.id;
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
