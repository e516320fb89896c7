package io.uncross.engine.derivatives;

import io.uncross.engine.market.TradeTotal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.FundingUpdateV1Encoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;

/** The funding of a perpetual, and its arithmetic. In any other market it stays at 0. */
public final class FundingState {
    private static final long HOURS_IN_A_DAY = 24;

    /** What one long contract has owed since the launch, in whole quote. */
    final FixedPoint cumulative = new FixedPoint();

    /** The relative premium of trades over the mark price, weighted by time, since the last hourly step. */
    private final FixedPoint premium = new FixedPoint();

    private final TradeTotal blockTrades = new TradeTotal();

    // The latest second that traded: its trades, the time that they count for, and the premium without them.
    private final TradeTotal secondTrades = new TradeTotal();
    private final FixedPoint premiumBeforeSecond = new FixedPoint();
    private long secondWeight;

    /** The notional at which the book is sampled in place of trades, or 0. */
    private Decimal impactNotional = Decimal.ZERO;

    /** While the book is sampled: how many seconds the premium covers. */
    private long sampledSeconds;

    private final FixedPoint scratch = new FixedPoint();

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
    private void scheduleAfter(long now) {
        next = (now / interval + 1) * interval;
    }

    public Decimal impactNotional() {
        return impactNotional;
    }

    public boolean isFromBook() {
        return impactNotional.isPositive();
    }

    /** What the premium has gathered in this interval stays, with the time that it covers. */
    public void setImpactNotional(Decimal notional, long now) {
        if (!isFromBook() && notional.isPositive()) {
            sampledSeconds = Math.max(0, last - (next - interval));
            last = now;
            secondWeight = 0;
        } else if (isFromBook() && !notional.isPositive()) {
            // Seconds from before a pause may outnumber those of this interval. Their mean then stands for the latter.
            long covered = Math.min(sampledSeconds, now - (next - interval));
            if (covered < sampledSeconds) {
                premium.timesRatio(covered, sampledSeconds);
            }
            last = next - interval + covered;
        }
        impactNotional = notional;
    }

    /** Follows a pause, whose time is not sampled. */
    public void resume(long now) {
        scheduleAfter(now);
        if (isFromBook()) {
            last = now;
        }
    }

    /**
     * Adds the block's trades to the premium, for the time since the last second that traded. Returns whether they count.
     *
     * @param wholeSecond whether a later block of the same second joins its first, or is left out
     */
    public boolean addBlockToPremium(DerivativeMarket market, long now, boolean wholeSecond) {
        if (blockTrades.isEmpty() || isFromBook() || (now == last && secondWeight == 0)) {
            return false;
        }
        if (now != last) {
            premiumBeforeSecond.set(premium);
            secondTrades.clear();
            secondWeight = now - last;
            last = now;
        }
        secondTrades.add(blockTrades);
        secondTrades.meanPrice(scratch, market).add(-market.mark).timesRatio(secondWeight, market.mark);
        premium.set(premiumBeforeSecond).add(scratch);
        secondWeight = wholeSecond ? secondWeight : 0;
        return true;
    }

    public void forgetBlock() {
        blockTrades.clear();
    }

    /** Adds the book's premium for each whole second up to now, or up to the next step. Returns whether that is any. */
    public boolean addBookToPremium(DerivativeMarket market, long now) {
        long seconds = Math.min(now, next) - last;
        if (seconds <= 0) {
            return false;
        }
        ImpactPremium.of(scratch, market, impactNotional);
        premium.add(scratch.timesRatio(seconds, 1));
        sampledSeconds += seconds;
        last += seconds;
        return !scratch.isZero();
    }

    /** The rate that a step would have now: the mean premium by the hour, plus interest, within the cap. */
    private long rate() {
        long elapsed = isFromBook() ? sampledSeconds : last - (next - interval);
        scratch.set(0);
        if (elapsed != 0) {
            scratch.set(premium).timesRatio(Rates.ONE, HOURS_IN_A_DAY * Math.abs(elapsed));
        }
        long twap = (elapsed < 0 ? scratch.negate() : scratch).round();
        return Math.max(-cap, Math.min(cap, twap + interestRate));
    }

    /** Turns the premium into a payment at this price of the feed, and returns the rate. */
    public long step(FixedPoint price) {
        long rate = rate();
        cumulative.add(scratch.set(price).times(rate));
        premium.set(0);
        secondWeight = 0;
        sampledSeconds = 0;
        last = next;
        next += interval;
        return rate;
    }

    public void describe(FundingUpdateV1Encoder update) {
        update.nextFunding(next);
        cumulative.putInto(update.cumulativeFunding());
        premium.putInto(update.premium());
        Decimals.put(update.expectedRate(), rate(), Rates.PLACES);
    }

    void addTrades(FixedPoint notional, long quantity) {
        blockTrades.add(notional, quantity);
    }

    /** Their quantities are in a scale that the market no longer has. */
    void forgetTrades() {
        blockTrades.clear();
        secondWeight = 0;
    }

    void describeImpactNotional(OptionalDecimalEncoder field) {
        if (isFromBook()) {
            Decimals.put(field, impactNotional.mantissa(), -impactNotional.exponent());
        } else {
            Decimals.putAbsent(field);
        }
    }

    boolean hasOpenSecond() {
        return secondWeight != 0;
    }

    void writeSecond(StateWriter out) {
        secondTrades.write(out.putLong(secondWeight).putFixedPoint(premiumBeforeSecond));
    }

    void readSecond(StateReader in) {
        secondWeight = in.getLong();
        premiumBeforeSecond.set(in.getFixedPoint());
        secondTrades.read(in);
    }

    void writeFromBook(StateWriter out) {
        out.putDecimal(impactNotional).putLong(sampledSeconds);
    }

    void readFromBook(StateReader in) {
        impactNotional = in.getDecimal();
        sampledSeconds = in.getLong();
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
