package io.uncross.engine.oracle;

import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.Set;

/** A price that relayers keep up to date, in whole quote, with its integral over time. */
public final class Feed {
    private static final long JUMP = 100;

    public final int id;
    public final String base;
    public final String quote;

    /** Shared by all the symbols of a provider. */
    final Set<Integer> relayers;

    private final Exact price = new Exact();
    private final Exact cumulative = new Exact();
    private final Exact scratch = new Exact();
    private boolean hasPrice;
    private long time;

    Feed(int id, String base, String quote, Set<Integer> relayers) {
        this.id = id;
        this.base = base;
        this.quote = quote;
        this.relayers = relayers;
    }

    public boolean hasPrice() {
        return hasPrice;
    }

    /** The latest price, which the caller must not change. */
    public Exact price() {
        return price;
    }

    /** When the latest price was relayed. */
    public long time() {
        return time;
    }

    /** The integral of the price up to a moment. */
    public Exact cumulativeAt(long now) {
        return new Exact().set(price).timesRatio(now - time, 1).add(cumulative);
    }

    /** Whether a price is above 100 times the present one, or below a hundredth of it. Any price may follow 0. */
    public boolean wouldIgnore(Exact next) {
        return !price.isZero()
                && (scratch.set(price).timesRatio(JUMP, 1).isBelow(next)
                        || scratch.set(next).timesRatio(JUMP, 1).isBelow(price));
    }

    public void set(Exact next, long now) {
        cumulative.add(scratch.set(price).timesRatio(now - time, 1));
        price.set(next);
        time = now;
        hasPrice = true;
    }

    void write(StateWriter out) {
        out.putBoolean(hasPrice).putExact(price).putExact(cumulative).putLong(time);
    }

    void read(StateReader in) {
        hasPrice = in.getBoolean();
        price.set(in.getExact());
        cumulative.set(in.getExact());
        time = in.getLong();
    }
}
