package io.uncross.engine.accounts;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.Place;
import org.agrona.collections.Hashing;

/** A kind of asset, with the places that hold it for the venue. */
public final class Denom {
    public final int id;
    public final String name;
    public final int decimals;

    /** The other end of funding and paying out. Its total is minus the supply, so all places add up to 0. */
    public final LedgerBalance outside;

    public final LedgerBalance feePool;
    public final LedgerBalance communityPool;

    /** All that derivative fills have ever charged beyond a trader's means. It is bounded like a supply. */
    long overdrawn;
    /** How far the balances of cross pools are below 0 now, in all. */
    long poolDebt;
    /** What all the wallets have. */
    long inWallets;

    /** Odd, so that no change of one denom weighs 0, and unlike that of any other. */
    final long checksumWeight;

    Denom(int id, String name, int decimals) {
        checksumWeight = (Hashing.hash(id + 1L) * 0x9E37_79B9_7F4A_7C15L) | 1;
        this.id = id;
        this.name = name;
        this.decimals = decimals;
        outside = new LedgerBalance(Place.OUTSIDE, 0, 0, this);
        feePool = new LedgerBalance(Place.FEE_POOL, 0, 0, this);
        communityPool = new LedgerBalance(Place.COMMUNITY_POOL, 0, 0, this);
    }

    public long overdrawn() {
        return overdrawn;
    }

    /** What was funded, less what was paid out. */
    long supply() {
        return -outside.total;
    }

    public long poolDebt() {
        return poolDebt;
    }

    /** By at most this much do the balances above 0 exceed the supply. */
    public long debts() {
        return overdrawn + poolDebt;
    }

    /** Whether the engine may charge cross pools this much more, and still keep every balance in the ledger's range. */
    public boolean hasRoomForDebt(long amount) {
        return amount <= Math.max(0, NumericLimits.COLLECTED_DEBT - debts());
    }

    /** An amount that has passed {@link Denoms#checkUnits}, in this denom's units. */
    public long units(Decimal amount) {
        return amount.scaled(decimals);
    }
}
