package io.uncross.client;

import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A position in a derivative market. The side BUY is long.
 *
 * <p>The figures from {@code markPrice} on move with each price. So only {@link Client#positions} has them. They are
 * null in a report, from a node of the first release, and where a position has no such figure.
 *
 * <p>{@code equals} and {@code hashCode} leave those figures out. A program of the first release compares two answers to see whether
 * a position has changed, and a new mark price must not look like a change to it.
 *
 * @param unrealisedProfit what closing it at the mark price would gain, before fees and funding
 * @param fundingOwed funding that is not yet taken from the margin; negative if the position is owed some
 * @param marginRatio what it is worth, over its notional at the mark price
 * @param liquidationPrice the mark price from which it can be liquidated
 * @param bankruptcyPrice the price at which it is worth nothing
 */
public record Position(
        long subaccount,
        String market,
        Side side,
        BigDecimal quantity,
        BigDecimal entryPrice,
        BigDecimal margin,
        @Nullable BigDecimal markPrice,
        @Nullable BigDecimal unrealisedProfit,
        @Nullable BigDecimal fundingOwed,
        @Nullable BigDecimal marginRatio,
        @Nullable BigDecimal liquidationPrice,
        @Nullable BigDecimal bankruptcyPrice)
        implements AccountEvent {
    /** A position with no figures. */
    public Position(
            long subaccount, String market, Side side, BigDecimal quantity, BigDecimal entryPrice, BigDecimal margin) {
        this(subaccount, market, side, quantity, entryPrice, margin, null, null, null, null, null, null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Position position && holding().equals(position.holding());
    }

    @Override
    public int hashCode() {
        return holding().hashCode();
    }

    private List<?> holding() {
        return Arrays.asList(subaccount, market, side, quantity, entryPrice, margin);
    }
}
