package io.uncross.engine.market;

import io.uncross.protocol.sbe.CreateSpotLimitOrderV1Decoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.TimeInForce;

/** The time in force, the expiry and the self-trade mode of an {@link OrderRequest}. A default is kept as NONE. */
public final class OrderOptions {
    private static final long NO_EXPIRY = CreateSpotLimitOrderV1Decoder.expiresAtNullValue();

    private TimeInForce timeInForce = TimeInForce.NONE;
    private long expiresAt = NO_EXPIRY;
    private SelfTrade selfTrade = SelfTrade.NONE;
    private boolean empty = true;

    /** Whether all three are the default. */
    public boolean isEmpty() {
        return empty;
    }

    public TimeInForce timeInForce() {
        return timeInForce;
    }

    public boolean isGoodTillCancelled() {
        return timeInForce == TimeInForce.NONE;
    }

    public boolean hasExpiry() {
        return expiresAt != NO_EXPIRY;
    }

    public long expiresAt() {
        return expiresAt;
    }

    public SelfTrade selfTrade() {
        return selfTrade;
    }

    /** A decoder gives NULL_VAL for a message that is older than the field. */
    void set(TimeInForce lifetime, long expiry, SelfTrade mode) {
        timeInForce = lifetime == TimeInForce.GTC || lifetime == TimeInForce.NULL_VAL ? TimeInForce.NONE : lifetime;
        expiresAt = expiry;
        selfTrade = mode == SelfTrade.ALLOW || mode == SelfTrade.NULL_VAL ? SelfTrade.NONE : mode;
        empty = isGoodTillCancelled() && !hasExpiry() && selfTrade == SelfTrade.NONE;
    }

    void clear() {
        if (!empty) {
            set(TimeInForce.NONE, NO_EXPIRY, SelfTrade.NONE);
        }
    }

    void copy(WorkingOrder order) {
        if (order.hasOptions()) {
            set(order.timeInForce(), order.expiresAt() == 0 ? NO_EXPIRY : order.expiresAt(), order.selfTrade());
        } else {
            clear();
        }
    }
}
