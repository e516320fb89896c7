package io.uncross.engine.oracle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.PriceUpdateEncoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A price that relayers keep up to date, in whole quote, with its integral over time. */
public final class OracleFeed {
    static final int NAMES_LENGTH = RelayPriceDecoder.baseLength() + RelayPriceDecoder.quoteLength();

    private static final long JUMP = 100;

    public final int id;
    public final String base;
    public final String quote;

    /** Shared by all the symbols of a provider. */
    final Set<Integer> relayers;

    final FeedLimits limits = new FeedLimits();

    /** The two names as they lie in a message, so that publishing a price encodes no text. */
    private final DirectBuffer names;

    private final FixedPoint price = new FixedPoint();
    private final FixedPoint cumulative = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();
    private boolean hasPrice;
    private long time;

    OracleFeed(int id, String base, String quote, Set<Integer> relayers) {
        this.id = id;
        this.base = base;
        this.quote = quote;
        this.relayers = relayers;
        names = namesOf(base, quote);
    }

    static DirectBuffer namesOf(String base, String quote) {
        UnsafeBuffer names = new UnsafeBuffer(new byte[NAMES_LENGTH]);
        names.putBytes(0, base.getBytes(UTF_8));
        names.putBytes(RelayPriceDecoder.baseLength(), quote.getBytes(UTF_8));
        return names;
    }

    public boolean hasPrice() {
        return hasPrice;
    }

    /** The latest price, which the caller must not change. */
    public FixedPoint price() {
        return price;
    }

    /** When the latest price was relayed. */
    public long time() {
        return time;
    }

    /** The integral of the price up to a moment. */
    public FixedPoint cumulativeAt(long now) {
        return new FixedPoint().set(price).timesRatio(now - time, 1).add(cumulative);
    }

    /** Whether a price is above 100 times the present one, or below a hundredth of it. Any price may follow 0. */
    public boolean isJump(FixedPoint next) {
        return !price.isZero()
                && (scratch.set(price).timesRatio(JUMP, 1).isBelow(next)
                        || scratch.set(next).timesRatio(JUMP, 1).isBelow(price));
    }

    public boolean hasLimits() {
        return limits.maxMove > 0;
    }

    /** Whether it holds a wild price, which makes its markets stale. */
    public boolean isHolding() {
        return limits.isHolding();
    }

    /** Whether a price is further from the present one than the feed's limits allow, and not yet confirmed. */
    public boolean mustHold(FixedPoint next, long now) {
        return hasPrice && limits.mustHold(price, next, now);
    }

    public void hold(FixedPoint next, long now) {
        limits.hold(price, next, now);
    }

    public void set(FixedPoint next, long now) {
        limits.release();
        cumulative.add(scratch.set(price).timesRatio(now - time, 1));
        price.set(next);
        time = now;
        hasPrice = true;
    }

    public void describe(PriceUpdateEncoder update) {
        update.buffer().putBytes(update.offset() + PriceUpdateEncoder.baseEncodingOffset(), names, 0, NAMES_LENGTH);
        price.putInto(update.price());
    }

    void write(StateWriter out) {
        out.putBoolean(hasPrice).putFixedPoint(price).putFixedPoint(cumulative).putLong(time);
    }

    void read(StateReader in) {
        hasPrice = in.getBoolean();
        price.set(in.getFixedPoint());
        cumulative.set(in.getFixedPoint());
        time = in.getLong();
    }
}
