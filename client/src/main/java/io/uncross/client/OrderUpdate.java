package io.uncross.client;

import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A step in an order's life. The cid is empty if it has none.
 *
 * @param unfilled what is left of it; for one that is cancelled, what was left; 0 for one that is replaced or triggered
 * @param accepted the whole order, with {@code ACCEPTED}
 * @param reason why it is gone, with {@code CANCELLED}
 * @param successorId the order that has taken its place, with {@code REPLACED} and {@code TRIGGERED}; else 0
 * @param error why a triggered order could not be placed, with {@code TRIGGER_FAILED}; else {@code NONE}
 */
public record OrderUpdate(
        OrderStatus status,
        long orderId,
        String cid,
        long subaccount,
        String market,
        BigDecimal unfilled,
        @Nullable LiveOrder accepted,
        @Nullable CancelReason reason,
        long successorId,
        ErrorCode error)
        implements AccountEvent {
    public enum OrderStatus {
        ACCEPTED,
        PARTLY_FILLED,
        REDUCED,
        FILLED,
        CANCELLED,
        REPLACED,
        TRIGGERED,
        TRIGGER_FAILED
    }

    /** Whether the order with this id can still trade. */
    public boolean isLive() {
        return status == OrderStatus.ACCEPTED || status == OrderStatus.PARTLY_FILLED || status == OrderStatus.REDUCED;
    }
}
