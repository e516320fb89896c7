package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.POSITION_LIMIT;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.protocol.sbe.OrderStage;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/**
 * A market's {@code max_position}. For each account and side it keeps the sum that the cap is about: the positions of all
 * subaccounts, and their unfilled vanilla orders that are not conditional. So checking an order takes constant time. A
 * market with no cap keeps no sums.
 */
final class PositionCap {
    /** Orders from before the cap may together pass a long, so the sum is {@code high * 2^31 + low}. */
    private static final class Sum {
        private static final int LOW_BITS = 31;

        private long high;
        private long low;

        void add(long change) {
            low += change;
            high += low >> LOW_BITS;
            low &= (1L << LOW_BITS) - 1;
        }

        /** The sum, or 2^62 if it is more. */
        long value() {
            return high >> LOW_BITS == 0 ? (high << LOW_BITS) + low : NumericLimits.SUPPLY;
        }
    }

    private final IntObjectHashMap<Sum> longsByOwner = new IntObjectHashMap<>();
    private final IntObjectHashMap<Sum> shortsByOwner = new IntObjectHashMap<>();

    /** Counts what the market has now. */
    PositionCap(DerivativeMarket market) {
        for (MarketAccount account : market.accounts()) {
            countPosition(account.ownerId, DerivativeAccount.of(account).position, 1);
            for (WorkingOrder order = account.firstOrder(); order != null; order = order.nextOfAccount()) {
                countOrder(DerivativeOrder.of(order), 1);
            }
        }
    }

    /** Adds an order if the sign is 1, and takes it out if it is -1. */
    void countOrder(DerivativeOrder order, int sign) {
        if (counts(order)) {
            sums(order.isBuy())
                    .getIfAbsentPut(order.account().ownerId, Sum::new)
                    .add(sign * order.unfilled());
        }
    }

    /** The same for a position. */
    void countPosition(int owner, DerivativePosition position, int sign) {
        if (position.isOpen()) {
            sums(position.isLong).getIfAbsentPut(owner, Sum::new).add(sign * position.quantity);
        }
    }

    /** The quantity is that of the request, since the draft's is not yet checked. */
    boolean checkRoom(DerivativeOrder draft, OrderRequest request, FixedPoint scratch, Refusal refusal) {
        if (!counts(draft)) {
            return true;
        }
        DerivativeMarket market = draft.market();
        WorkingOrder replaced = request.replaced();
        long used = sumOf(request.owner(), draft.isBuy()) - (replaced == null ? 0 : replaced.unfilled());
        long room = market.useControls().maxPosition() - used;
        return request.quantity().into(scratch, market.quantityDecimals()).ceil() <= room
                || refusal.because(
                        POSITION_LIMIT,
                        "quantity",
                        "must fit in what the account's positions and orders on this side leave of the market's max_position",
                        Math.max(0, room),
                        market.quantityDecimals());
    }

    /** Whether counting again gives the same sums. */
    boolean isRight(DerivativeMarket market) {
        PositionCap recount = new PositionCap(market);
        return market.accounts().stream()
                .allMatch(account -> sumOf(account.ownerId, true) == recount.sumOf(account.ownerId, true)
                        && sumOf(account.ownerId, false) == recount.sumOf(account.ownerId, false));
    }

    private long sumOf(int owner, boolean buys) {
        Sum sum = sums(buys).get(owner);
        return sum == null ? 0 : sum.value();
    }

    private IntObjectHashMap<Sum> sums(boolean buys) {
        return buys ? longsByOwner : shortsByOwner;
    }

    private static boolean counts(DerivativeOrder order) {
        return !order.isReduceOnly() && order.stage() != OrderStage.CONDITIONAL;
    }
}
