package io.uncross.engine.market;

import io.uncross.engine.math.Decimal;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** A market's caps on one order, on one account's position and on the open interest, as they were set. Zero is no cap. */
public record SizeCaps(Decimal orderQuantity, Decimal orderNotional, Decimal position, Decimal openInterest) {
    static final SizeCaps NONE = new SizeCaps(Decimal.ZERO, Decimal.ZERO, Decimal.ZERO, Decimal.ZERO);

    void write(StateWriter out) {
        out.putDecimal(orderQuantity)
                .putDecimal(orderNotional)
                .putDecimal(position)
                .putDecimal(openInterest);
    }

    static SizeCaps read(StateReader in) {
        return new SizeCaps(in.getDecimal(), in.getDecimal(), in.getDecimal(), in.getDecimal());
    }
}
