package io.uncross.client;

import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trade of one order. A negative fee is a rebate.
 *
 * <p>{@code equals} and {@code hashCode} leave out the id, the time and the role. A program of the first release makes the fill that
 * it expects without those, and must still find it equal to the one that it gets. To tell fills apart, compare their ids.
 *
 * @param id unique on the exchange, and the same in every replay; empty from a node of the first release
 * @param time that of its block; the epoch from a node of the first release
 * @param role maker or taker, or how a position was closed by force: by a liquidation, a deleveraging or a settlement
 */
public record Fill(
        long orderId,
        String cid,
        long subaccount,
        String market,
        Side side,
        BigDecimal quantity,
        BigDecimal price,
        BigDecimal fee,
        BigDecimal unfilled,
        String id,
        Instant time,
        FillRole role)
        implements AccountEvent {
    /** A maker's fill with no id and no time. */
    public Fill(
            long orderId,
            String cid,
            long subaccount,
            String market,
            Side side,
            BigDecimal quantity,
            BigDecimal price,
            BigDecimal fee,
            BigDecimal unfilled) {
        this(orderId, cid, subaccount, market, side, quantity, price, fee, unfilled, "", Instant.EPOCH, FillRole.MAKER);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fill fill && trade().equals(fill.trade());
    }

    @Override
    public int hashCode() {
        return trade().hashCode();
    }

    private List<?> trade() {
        return Arrays.asList(orderId, cid, subaccount, market, side, quantity, price, fee, unfilled);
    }
}
