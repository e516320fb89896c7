package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.FundingUpdateEncoder;

/** The funding of a perpetual, and its arithmetic. In any other market it stays at 0. */
public final class FundingState {
    private static final long HOURS_IN_A_DAY = 24;

    /** What one long contract has owed since the launch, in whole quote. */
    final FixedPoint cumulative = new FixedPoint();

    /** The relative premium of trades over the mark price, weighted by time, since the last hourly step. */
    private final FixedPoint premium = new FixedPoint();

    /** The trades of the current block. */
    private final FixedPoint blockNotional = new FixedPoint();

    private final FixedPoint scratch = new FixedPoint();
    private long blockQuantity;
    private long interval;
    private long interestRate;
    private long cap;

    /** When the premium was last added to. */
    private long last;

    private long next;

    public long interestRate() {
        return interestRate;
    }

    public long cap() {
        return cap;
    }

    /** When the next step is due. */
    public long next() {
        return next;
    }

    public void start(long now, long seconds) {
        interval = seconds;
        last = now;
        scheduleAfter(now);
    }

    public void setRates(long hourlyInterestRate, long hourlyCap) {
        interestRate = hourlyInterestRate;
        cap = hourlyCap;
    }

    /** Makes the next step due at the next whole interval. */
    public void scheduleAfter(long now) {
        next = (now / interval + 1) * interval;
    }

    /** Adds the block's trades to the premium, for the time since the last block that traded. False if none count. */
    public boolean addBlockToPremium(DerivativeMarket market, long now) {
        if (blockQuantity == 0 || now == last) {
            return false;
        }
        market.priceOf(scratch, blockNotional, blockQuantity).add(-market.mark);
        premium.add(scratch.timesRatio(now - last, market.mark));
        last = now;
        return true;
    }

    public void forgetBlock() {
        blockQuantity = 0;
        blockNotional.set(0);
    }

    /** Turns the premium into a payment at this price of the feed, and returns the rate. */
    public long step(FixedPoint price) {
        long elapsed = last - (next - interval);
        scratch.set(0);
        if (elapsed != 0) {
            scratch.set(premium).timesRatio(Rates.ONE, HOURS_IN_A_DAY * Math.abs(elapsed));
        }
        long twap = (elapsed < 0 ? scratch.negate() : scratch).round();
        long rate = Math.max(-cap, Math.min(cap, twap + interestRate));
        cumulative.add(scratch.set(price).times(rate));
        premium.set(0);
        last = next;
        next += interval;
        return rate;
    }

    public void describe(FundingUpdateEncoder update) {
        update.nextFunding(next);
        cumulative.putInto(update.cumulativeFunding());
        premium.putInto(update.premium());
    }

    /** Counts trades towards the block's mean price. What would not fit is left out, and the mean stays a mean. */
    void addTrades(FixedPoint notional, long quantity) {
        if (blockQuantity < NumericLimits.GROWN_EXPOSURE && blockNotional.floor() < NumericLimits.GROWN_EXPOSURE) {
            blockNotional.add(notional);
            blockQuantity += quantity;
        }
    }

    void write(StateWriter out) {
        out.putFixedPoint(cumulative)
                .putFixedPoint(premium)
                .putLong(interval)
                .putLong(interestRate)
                .putLong(cap)
                .putLong(last)
                .putLong(next);
    }

    void read(StateReader in) {
        cumulative.set(in.getFixedPoint());
        premium.set(in.getFixedPoint());
        interval = in.getLong();
        interestRate = in.getLong();
        cap = in.getLong();
        last = in.getLong();
        next = in.getLong();
    }
}
