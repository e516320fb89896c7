package io.uncross.engine.market;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** The notional and the quantity of some trades. What would not fit is left out, and the mean stays a mean. */
public final class TradeTotal {
    private final FixedPoint notional = new FixedPoint();
    private long quantity;

    public boolean isEmpty() {
        return quantity == 0;
    }

    public void add(FixedPoint moreNotional, long moreQuantity) {
        if (quantity < NumericLimits.GROWN_EXPOSURE && notional.floor() < NumericLimits.GROWN_EXPOSURE) {
            notional.add(moreNotional);
            quantity += moreQuantity;
        }
    }

    public void add(TradeTotal other) {
        add(other.notional, other.quantity);
    }

    public FixedPoint meanPrice(FixedPoint target, ListedMarket market) {
        return market.priceOf(target, notional, quantity);
    }

    public void clear() {
        notional.set(0);
        quantity = 0;
    }

    public void write(StateWriter out) {
        out.putFixedPoint(notional).putLong(quantity);
    }

    public void read(StateReader in) {
        notional.set(in.getFixedPoint());
        quantity = in.getLong();
    }
}
