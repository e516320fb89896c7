package io.uncross.engine.derivatives;

import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** The funding of a perpetual. In any other market it stays at 0. */
public final class Funding {
    /** What one long contract has owed since the launch, in whole quote. */
    public final Exact cumulative = new Exact();

    /** The relative premium of trades over the mark price, weighted by time, since the last hourly step. */
    public final Exact premium = new Exact();

    public long interval;
    public long interestRate;
    public long cap;

    /** When the premium was last added to, and when the next step is due. */
    public long last;

    public long next;

    /** The trades of the current block. */
    public final Exact blockNotional = new Exact();

    public long blockQuantity;

    /** Makes the next step due at the next whole interval. */
    public void scheduleAfter(long now) {
        next = (now / interval + 1) * interval;
    }

    /** Counts trades towards the block's mean price. What would not fit is left out, and the mean stays a mean. */
    void addTrades(Exact notional, long quantity) {
        if (blockQuantity < Limits.GROWN_EXPOSURE && blockNotional.floor() < Limits.GROWN_EXPOSURE) {
            blockNotional.add(notional);
            blockQuantity += quantity;
        }
    }

    void write(StateWriter out) {
        out.putExact(cumulative)
                .putExact(premium)
                .putLong(interval)
                .putLong(interestRate)
                .putLong(cap)
                .putLong(last)
                .putLong(next);
    }

    void read(StateReader in) {
        cumulative.set(in.getExact());
        premium.set(in.getExact());
        interval = in.getLong();
        interestRate = in.getLong();
        cap = in.getLong();
        last = in.getLong();
        next = in.getLong();
    }
}
