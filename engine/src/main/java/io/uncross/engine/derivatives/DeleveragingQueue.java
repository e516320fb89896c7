package io.uncross.engine.derivatives;

import io.uncross.engine.derivatives.PositionQueue.Entry;
import io.uncross.engine.math.FixedPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The positions of a market with {@code auto_deleverage}, the most profitable entry price of each side first. */
public final class DeleveragingQueue {
    private final PositionQueue longs = new PositionQueue();
    private final PositionQueue shorts = new PositionQueue();
    private final FixedPoint scratch = new FixedPoint();

    /** Shows the positions of a side in turn to a visitor, which changes none, until it returns false. */
    public void visit(boolean isLong, Predicate<DerivativeAccount> visitor) {
        PositionQueue side = isLong ? longs : shorts;
        List<Entry> taken = new ArrayList<>();
        for (Entry entry = side.first(); entry != null && visitor.test(entry.account); entry = side.first()) {
            entry.leave();
            taken.add(entry);
        }
        taken.forEach(entry -> update(entry.account));
    }

    /** Follows a change of a position, or of {@code auto_deleverage}. Entry prices that are published alike are a tie. */
    void update(DerivativeAccount account) {
        DerivativePosition position = account.position;
        DerivativeMarket market = account.market();
        if (market.riskSettings().autoDeleverage() && position.isOpen()) {
            long entryPrice =
                    market.priceOf(scratch, position.cost, position.quantity).round();
            (position.isLong ? longs : shorts)
                    .put(account.deleveragingEntry(), scratch.set(position.isLong ? entryPrice : -entryPrice));
        } else if (account.deleveragingEntry != null) {
            account.deleveragingEntry.leave();
        }
    }
}
