package io.uncross.engine.derivatives;

import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;

/** When an expiry future or a binary option ends, and how far it has come. */
public final class Maturity {
    public static final long NEVER = -1;

    public long expiry = NEVER;

    /** When a binary option settles, and the account that may move its times. */
    public long settlementTime = NEVER;

    public int admin = Templates.OPERATOR;

    /** When a future's TWAP window opened, and its feed's cumulative price then. */
    public long windowOpenedAt = NEVER;

    public final Exact cumulativeAtOpening = new Exact();

    /** Whether it has been settled for good. */
    public boolean settled;

    void write(StateWriter out) {
        out.putLong(expiry)
                .putLong(settlementTime)
                .putInt(admin)
                .putLong(windowOpenedAt)
                .putExact(cumulativeAtOpening)
                .putBoolean(settled);
    }

    void read(StateReader in) {
        expiry = in.getLong();
        settlementTime = in.getLong();
        admin = in.getInt();
        windowOpenedAt = in.getLong();
        cumulativeAtOpening.set(in.getExact());
        settled = in.getBoolean();
    }
}
