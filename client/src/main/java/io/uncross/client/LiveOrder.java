package io.uncross.client;

import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;

/** An order that the exchange has accepted. The cid is empty if it has none. */
public record LiveOrder(
        long id,
        String hash,
        String cid,
        long subaccount,
        String market,
        Side side,
        BigDecimal quantity,
        BigDecimal price,
        BigDecimal unfilled) {
    /** Names it for a replacement, a reduction or a batch. */
    public OrderRef ref() {
        return OrderRef.byId(subaccount, market, id);
    }
}
