package io.uncross.engine.derivatives;

import io.uncross.engine.derivatives.PositionQueue.Entry;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The positions of one market that the engine may liquidate. Each is either filed under its bankruptcy price, or is waiting
 * for another try.
 *
 * <p>A position's key is its bankruptcy price less the cumulative funding, so neither a price nor a funding step moves it.
 * Its rank is that key, negated for a long, so the first of each side is the nearest to liquidation.
 */
public final class LiquidationIndex {
    private final DerivativeMarket market;
    private final PositionQueue longs = new PositionQueue();
    private final PositionQueue shorts = new PositionQueue();

    /** Ranked by the second of their last look. */
    private final PositionQueue waiting = new PositionQueue();

    /** Within one side's turn, the positions that are due again but have had their look of this block. */
    private final PositionQueue setAside = new PositionQueue();

    private final FixedPoint rank = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    LiquidationIndex(DerivativeMarket market) {
        this.market = market;
    }

    /** Whether a position is due or waiting, so that the end of a block must come here. */
    public boolean hasWork() {
        return waiting.size() > 0 || firstDue(true) != null || firstDue(false) != null;
    }

    public int waitingCount() {
        return waiting.size();
    }

    /** Follows a change of the mark price or of the funding. It tests one position of each side. */
    public void onPriceChanged() {
        if (hasWork()) {
            market.markDirty();
        }
    }

    /** Takes the first due position of a side that has had no look in this block. {@link #endTurn} follows the last call. */
    public @Nullable DerivativeAccount takeNextDue(boolean isLong, long height) {
        for (Entry entry = firstDue(isLong); entry != null; entry = firstDue(isLong)) {
            if (entry.account.lastLookHeight != height) {
                entry.account.lastLookHeight = height;
                return entry.account;
            }
            setAside.put(entry, entry.rank(rank));
        }
        return null;
    }

    public void endTurn() {
        for (Entry entry = setAside.first(); entry != null; entry = setAside.first()) {
            side(entry.account.position.isLong).put(entry, entry.rank(rank));
        }
    }

    /** The position that has waited longest, unless its last look was in this second. */
    public @Nullable DerivativeAccount nextWaiting(long now) {
        Entry first = waiting.first();
        return first != null && first.rank(rank).floor() < now ? first.account : null;
    }

    public void startWaiting(DerivativeAccount account, long now) {
        waiting.put(account.indexEntry(), rank.set(now));
    }

    /** Whether the engine will come to this position without a further change of the price. */
    public boolean isDueOrWaiting(DerivativeAccount account) {
        Entry entry = account.indexEntry;
        boolean isLong = account.position.isLong;
        return entry != null && (entry.isIn(waiting) || (entry.isIn(side(isLong)) && isDue(entry, isLong)));
    }

    /** Follows a change of a position, or of whether the engine may liquidate it. One that waits goes on waiting. */
    void update(DerivativeAccount account) {
        if (!account.position.isOpen() || !account.isLiquidatedByEngine()) {
            remove(account);
        } else if (account.member == null && !isWaiting(account)) {
            fileIsolated(account);
        }
    }

    boolean isWaiting(DerivativeAccount account) {
        return account.indexEntry != null && account.indexEntry.isIn(waiting);
    }

    /** Files a position under {@code E - d*M/Q - F0}. */
    private void fileIsolated(DerivativeAccount account) {
        DerivativePosition position = account.position;
        market.priceOf(rank, position.profitFrom(scratch.set(0)).add(position.margin), position.quantity);
        scratch.set(position.fundingSeen).shift(market.priceDecimals());
        file(account, position.isLong ? rank.add(scratch) : rank.subtract(scratch));
    }

    /**
     * Files a position under {@code X - d*e/Q - F}. Its share {@code e} is not rounded here, so that the smallest position of
     * a sound pool is not due for ever.
     */
    void fileCross(DerivativeAccount account, long equity, long maintenance) {
        // The maintenance was rounded up. A loss is shared over a unit less, so that the shares never add up to too
        // much.
        long whole = Math.max(1, equity < 0 ? maintenance - 1 : maintenance);
        rank.set(market.mark).times(market.ratios.maintenance()).timesRatio(Math.abs(equity), whole);
        file(account, lessFundedMark(equity < 0 ? rank.negate() : rank, account.position.isLong));
    }

    void remove(DerivativeAccount account) {
        if (account.indexEntry != null) {
            account.indexEntry.leave();
        }
    }

    /** The positions whose rank cannot be worked out again, by subaccount: those that wait, and those of pools. */
    Stream<DerivativeAccount> positionsToStore() {
        return Stream.of(longs, shorts, waiting)
                .flatMap(PositionQueue::entries)
                .map(entry -> entry.account)
                .filter(account -> account.member != null || isWaiting(account))
                .sorted(Comparator.comparingLong(account -> account.subaccountKey));
    }

    void write(DerivativeAccount account, StateWriter out) {
        out.putBoolean(isWaiting(account)).putFixedPoint(account.indexEntry().rank(rank));
    }

    void read(DerivativeAccount account, StateReader in) {
        PositionQueue queue = in.getBoolean() ? waiting : side(account.position.isLong);
        queue.put(account.indexEntry(), in.getFixedPoint());
        market.markDirty();
    }

    private void file(DerivativeAccount account, FixedPoint newRank) {
        boolean isLong = account.position.isLong;
        Entry entry = account.indexEntry();
        side(isLong).put(entry, newRank);
        if (side(isLong).first() == entry && isDue(entry, isLong)) {
            market.markDirty();
        }
    }

    private @Nullable Entry firstDue(boolean isLong) {
        Entry first = side(isLong).first();
        return first != null && isDue(first, isLong) ? first : null;
    }

    /** {@code d*(key + F) >= d*X*(1 - d*mm)}, which for a rank is {@code rank <= mm*X - d*(X - F)}. */
    private boolean isDue(Entry entry, boolean isLong) {
        FixedPoint limit = lessFundedMark(rank.set(market.mark).times(market.ratios.maintenance()), isLong);
        return !limit.isBelow(entry.rank(scratch));
    }

    /** Subtracts {@code d*(X - F)} from a price. */
    private FixedPoint lessFundedMark(FixedPoint price, boolean isLong) {
        scratch.set(market.funding.cumulative).shift(market.priceDecimals()).add(-market.mark);
        return isLong ? price.add(scratch) : price.subtract(scratch);
    }

    private PositionQueue side(boolean isLong) {
        return isLong ? longs : shorts;
    }
}
