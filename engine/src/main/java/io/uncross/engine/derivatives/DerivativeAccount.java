package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.store.HeapCost;
import io.uncross.protocol.sbe.OrderStage;
import org.jspecify.annotations.Nullable;

/** One subaccount in one derivative market: its position, and counts of its orders that spare most checks a search. */
public final class DerivativeAccount extends MarketAccount {
    /** The counts of one side. */
    static final class SideCounts {
        /** Resting, new and conditional orders. */
        int orders;

        /** Reduce-only orders that are resting or new. */
        int reduceOnly;

        int reduceOnlyConditionals;

        /** Whether this block has changed an order here while there was a reduce-only conditional one. */
        boolean dirty;
    }

    public final DerivativePosition position = new DerivativePosition();

    /** The position as the current round would leave it. */
    public final DerivativePosition projected = new DerivativePosition();

    /** What would be available after the fills that are planned so far, and whether one of them could not be paid for. */
    long projectedAvailable;

    boolean cannotPay;

    /** What it adds to its cross pool; null if the subaccount is isolated, or has had no order here. */
    @Nullable
    PoolMember member;

    /** Its places in the market's liquidation index and deleveraging queue. Each is made when it is first needed. */
    PositionQueue.@Nullable Entry indexEntry;

    PositionQueue.@Nullable Entry deleveragingEntry;

    /** The block in which the index last gave it a look. */
    long lastLookHeight;

    final SideCounts buys = new SideCounts();
    final SideCounts sells = new SideCounts();

    /** Vanilla orders that are resting, new or conditional. */
    int vanillaOrders;

    int conditionalOrders;
    boolean hasMarketOrder;

    /** Whether it is on its market's lists: of the round, of those to prune, and of changed positions. */
    boolean inRound;

    boolean toPrune;
    boolean positionChanged;

    DerivativeAccount(DerivativeMarket market, Subaccount subaccount) {
        super(market, subaccount, market.quote);
    }

    public static DerivativeAccount of(MarketAccount account) {
        return (DerivativeAccount) account;
    }

    @Override
    public DerivativeMarket market() {
        return (DerivativeMarket) super.market();
    }

    /** A copy of the position, with the funding that it owes taken out of its margin. */
    public DerivativePosition fundedPosition() {
        return market().applyFunding(new DerivativePosition().copy(position));
    }

    /** The pool of a cross account that has a position or an order. An isolated account has none. */
    public @Nullable CrossPool pool() {
        return member == null ? null : member.pool;
    }

    /** Whether the engine liquidates its position without being asked. */
    public boolean isLiquidatedByEngine() {
        return member != null || market().riskSettings.autoLiquidation();
    }

    PositionQueue.Entry indexEntry() {
        if (indexEntry == null) {
            indexEntry = newEntry();
        }
        return indexEntry;
    }

    PositionQueue.Entry deleveragingEntry() {
        if (deleveragingEntry == null) {
            deleveragingEntry = newEntry();
        }
        return deleveragingEntry;
    }

    boolean hasPositionOrOrder() {
        return position.isOpen() || hasMarketOrder || buys.orders + sells.orders > 0;
    }

    @Override
    public void beforeResize(WorkingOrder order) {
        countForCap(order, -1);
        if (member != null) {
            member.uncount(DerivativeOrder.of(order));
        }
    }

    @Override
    public void afterResize(WorkingOrder order) {
        countForCap(order, 1);
        if (member != null) {
            member.count(DerivativeOrder.of(order));
        }
    }

    SideCounts side(boolean buy) {
        return buy ? buys : sells;
    }

    /** Whether something stands behind its reduce-only conditional orders. */
    boolean isBacked() {
        return position.isOpen() || vanillaOrders > 0;
    }

    /** Notes that an order of this side was placed, filled, triggered or cancelled. */
    void markDirty(boolean buy) {
        if (side(buy).reduceOnlyConditionals > 0 && !side(buy).dirty) {
            side(buy).dirty = true;
            market().dirtyAccounts.add(this);
        }
    }

    @Override
    protected void onRegistered() {
        if (member != null) {
            member.pool.pools.countMember();
        }
    }

    @Override
    protected void add(WorkingOrder order) {
        super.add(order);
        count(DerivativeOrder.of(order), 1);
        if (member != null) {
            member.count(DerivativeOrder.of(order));
            member.updateListing();
        }
    }

    @Override
    protected void remove(WorkingOrder order) {
        super.remove(order);
        count(DerivativeOrder.of(order), -1);
        if (member != null) {
            member.uncount(DerivativeOrder.of(order));
            member.updateListing();
        }
    }

    private void countForCap(WorkingOrder order, int sign) {
        PositionCap cap = market().positionCap;
        if (cap != null) {
            cap.countOrder(DerivativeOrder.of(order), sign);
        }
    }

    private void count(DerivativeOrder order, int change) {
        countForCap(order, change);
        if (order.stage() == OrderStage.MARKET) {
            hasMarketOrder = change > 0;
            return;
        }
        SideCounts side = side(order.isBuy());
        boolean conditional = order.stage() == OrderStage.CONDITIONAL;
        side.orders += change;
        conditionalOrders += conditional ? change : 0;
        if (!order.isReduceOnly()) {
            vanillaOrders += change;
        } else if (conditional) {
            side.reduceOnlyConditionals += change;
        } else {
            side.reduceOnly += change;
        }
        markDirty(order.isBuy());
    }

    private PositionQueue.Entry newEntry() {
        market().queueHeap.add(HeapCost.POSITION_QUEUE_ENTRY);
        return new PositionQueue.Entry(this);
    }
}
