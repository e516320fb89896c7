package io.uncross.engine.oracle;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** Holds a price that moves too far from a feed's, until a later price on the same side confirms it. */
final class FeedLimits {
    /** A rate, or 0 for no limit. */
    long maxMove;

    long confirmSeconds;

    /** 1 while a rise is held, -1 while a fall is, else 0. */
    private int heldDirection;

    private long heldSince;
    private final FixedPoint move = new FixedPoint();
    private final FixedPoint limit = new FixedPoint();

    void set(long rate, long seconds) {
        maxMove = rate;
        confirmSeconds = seconds;
        if (rate == 0) {
            release();
        }
    }

    boolean isHolding() {
        return heldDirection != 0;
    }

    boolean mustHold(FixedPoint price, FixedPoint next, long now) {
        if (maxMove == 0) {
            return false;
        }
        move.set(next).subtract(price);
        boolean isWild =
                limit.set(price).timesRatio(maxMove, Rates.ONE).isBelow(move.isNegative() ? move.negate() : move);
        return isWild && !(direction(price, next) == heldDirection && now - heldSince >= confirmSeconds);
    }

    /** The wait runs from the first price that was held on this side. */
    void hold(FixedPoint price, FixedPoint next, long now) {
        if (direction(price, next) != heldDirection) {
            heldDirection = direction(price, next);
            heldSince = now;
        }
    }

    void release() {
        heldDirection = 0;
        heldSince = 0;
    }

    void write(StateWriter out) {
        out.putLong(maxMove).putLong(confirmSeconds).putInt(heldDirection).putLong(heldSince);
    }

    void read(StateReader in) {
        maxMove = in.getLong();
        confirmSeconds = in.getLong();
        heldDirection = in.getInt();
        heldSince = in.getLong();
    }

    private static int direction(FixedPoint price, FixedPoint next) {
        return next.isBelow(price) ? -1 : 1;
    }
}
