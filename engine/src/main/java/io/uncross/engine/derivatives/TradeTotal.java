package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** The notional and the quantity of some trades. What would not fit is left out, and the mean stays a mean. */
final class TradeTotal {
    private final FixedPoint notional = new FixedPoint();
    private long quantity;

    boolean isEmpty() {
        return quantity == 0;
    }

    void add(FixedPoint moreNotional, long moreQuantity) {
        if (quantity < NumericLimits.GROWN_EXPOSURE && notional.floor() < NumericLimits.GROWN_EXPOSURE) {
            notional.add(moreNotional);
            quantity += moreQuantity;
        }
    }

    void add(TradeTotal other) {
        add(other.notional, other.quantity);
    }

    FixedPoint meanPrice(FixedPoint target, DerivativeMarket market) {
        return market.priceOf(target, notional, quantity);
    }

    void clear() {
        notional.set(0);
        quantity = 0;
    }

    void write(StateWriter out) {
        out.putFixedPoint(notional).putLong(quantity);
    }

    void read(StateReader in) {
        notional.set(in.getFixedPoint());
        quantity = in.getLong();
    }
}
