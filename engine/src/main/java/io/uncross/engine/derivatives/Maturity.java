package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;

/** When an expiry future or a binary option ends, and how far it has come. */
public final class Maturity {
    public static final long NEVER = -1;

    private long expiry = NEVER;

    /** When a binary option settles, and the account that may move its times. */
    private long settlementTime = NEVER;

    private int admin = Templates.OPERATOR;

    /** When a future's TWAP window opened, and its feed's cumulative price then. */
    private long windowOpenedAt = NEVER;

    private final FixedPoint cumulativeAtOpening = new FixedPoint();

    /** Whether it has been settled for good. */
    private boolean settled;

    public long expiry() {
        return expiry;
    }

    public long settlementTime() {
        return settlementTime;
    }

    public int admin() {
        return admin;
    }

    public boolean isSettled() {
        return settled;
    }

    public boolean isWindowOpen() {
        return windowOpenedAt != NEVER;
    }

    public void setTimes(long newExpiry, long newSettlementTime) {
        expiry = newExpiry;
        settlementTime = newSettlementTime;
    }

    public void setAdmin(int account) {
        admin = account;
    }

    public void markSettled() {
        settled = true;
    }

    public void openWindow(OracleFeed feed, long now) {
        windowOpenedAt = now;
        cumulativeAtOpening.set(feed.cumulativeAt(now));
    }

    /** The feed's time-weighted mean price since the window opened. */
    public FixedPoint meanPrice(OracleFeed feed, long now) {
        long seconds = now - windowOpenedAt;
        return seconds == 0
                ? feed.price()
                : feed.cumulativeAt(now).subtract(cumulativeAtOpening).timesRatio(1, seconds);
    }

    void write(StateWriter out) {
        out.putLong(expiry)
                .putLong(settlementTime)
                .putInt(admin)
                .putLong(windowOpenedAt)
                .putFixedPoint(cumulativeAtOpening)
                .putBoolean(settled);
    }

    void read(StateReader in) {
        expiry = in.getLong();
        settlementTime = in.getLong();
        admin = in.getInt();
        windowOpenedAt = in.getLong();
        cumulativeAtOpening.set(in.getFixedPoint());
        settled = in.getBoolean();
    }
}
