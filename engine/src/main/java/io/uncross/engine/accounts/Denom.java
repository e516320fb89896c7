package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;

import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Limits;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.Place;

/** A kind of asset, with the places that hold it for the venue. */
public final class Denom {
    public final int id;
    public final String name;
    public final int decimals;

    /** The other end of funding and paying out. Its total is minus the supply, so all places add up to 0. */
    public final Balance outside;

    public final Balance feePool;
    public final Balance communityPool;

    /** All that derivative fills have ever charged beyond a trader's means. It is bounded like a supply. */
    public long overdrawn;

    Denom(int id, String name, int decimals) {
        this.id = id;
        this.name = name;
        this.decimals = decimals;
        outside = new Balance(Place.OUTSIDE, 0, 0, this);
        feePool = new Balance(Place.FEE_POOL, 0, 0, this);
        communityPool = new Balance(Place.COMMUNITY_POOL, 0, 0, this);
    }

    /** An amount in this denom's units. One that is finer or larger than the ledger keeps is refused. */
    public long units(Decimal amount, ErrorCode error, String field) {
        long units = amount.scaled(decimals);
        if (units == Decimals.UNREPRESENTABLE || units > Limits.SUPPLY) {
            throw amount.toExact(decimals).isSaturated()
                    ? new RefusedException(
                            error,
                            field,
                            "must fit the ledger (a denom with fewer decimals would hold more), which is at most",
                            Limits.SUPPLY,
                            decimals)
                    : new RefusedException(error, field, "must be a multiple of the denom's unit", 1, decimals);
        }
        return units;
    }

    public long units(Decimal amount) {
        return units(amount, INVALID_AMOUNT, "amount");
    }
}
