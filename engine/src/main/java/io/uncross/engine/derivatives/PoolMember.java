package io.uncross.engine.derivatives;

import io.uncross.engine.math.FixedPoint;

/**
 * What one market adds to a cross pool's figures. They are kept until the position, the orders or the market's terms change,
 * so an order works out those of its own market, and only adds up the others.
 */
final class PoolMember {
    private static final long OUTDATED = -1;

    final CrossPool pool;
    final DerivativeAccount account;
    final DerivativeMarket market;
    final FreeMarginBound freeBound;
    final OrderTotals orders = new OrderTotals();

    /** The position's margin, with funding applied. */
    long margin;

    final FixedPoint profit = new FixedPoint();
    final FixedPoint maintenance = new FixedPoint();
    final FixedPoint requirement = new FixedPoint();

    // The pool as the current round found it, on first coming to an order of this account.
    boolean isFreeInRound;
    long worthInRound;
    /** What the fills that are planned so far add to the pool's equity. */
    final FixedPoint plannedGain = new FixedPoint();

    /** Its part of the pool's {@link FreeMarginBound}, and the generation of the market's range that it was made for. */
    long boundPart;

    long boundGeneration = OUTDATED;
    /** The unfilled quantity of the orders that this part has room for. */
    long boundQuantity;

    /** Whether it is one of the pool's members, which it is while it has a position or an order. */
    boolean isListed;

    private final FixedPoint scratch;
    private long valuedAtRevision = OUTDATED;
    private long valuedAtMark;
    private boolean isRequirementOutdated;
    /** Whether the totals follow each change of an order. If not, the orders are counted when the totals are next needed. */
    private boolean keepsTotals;

    PoolMember(CrossPool pool, DerivativeAccount account, FixedPoint scratch) {
        this.pool = pool;
        this.account = account;
        this.scratch = scratch;
        market = account.market();
        freeBound = pool.freeBound;
    }

    /** Counts an order that is new, or has just been changed. */
    void count(DerivativeOrder order) {
        if (keepsTotals) {
            orders.add(order, scratch);
        }
        freeBound.count(this, order);
        isRequirementOutdated = true;
    }

    /** Takes off an order that is about to leave, or to change its price or its unfilled quantity. */
    void uncount(DerivativeOrder order) {
        if (keepsTotals) {
            orders.subtract(order, scratch);
        }
        isRequirementOutdated = true;
    }

    /** While its orders pass by the pool's bound, nobody reads their totals. */
    void stopKeepingTotals() {
        keepsTotals = false;
    }

    void onPositionChanged() {
        valuedAtRevision = OUTDATED;
        pool.markChanged();
        freeBound.forget(this);
        updateListing();
    }

    /** Follows the coming or going of a position or an order. */
    void updateListing() {
        if (isListed != account.hasPositionOrOrder()) {
            isListed = !isListed;
            if (isListed) {
                pool.add(this);
            } else {
                pool.remove(this);
            }
        }
    }

    /** Brings the margin, the profit and the maintenance margin up to date. */
    void refreshPosition() {
        if (valuedAtRevision != market.revision() || valuedAtMark != market.mark) {
            valuePosition();
            valuedAtRevision = market.revision();
            valuedAtMark = market.mark;
            isRequirementOutdated = true;
        }
    }

    /** Brings those up to date, and also the totals of the orders and the requirement. */
    void refreshRequirement() {
        refreshPosition();
        if (!keepsTotals) {
            orders.recount(account, true, scratch);
            keepsTotals = true;
            isRequirementOutdated = true;
        }
        if (isRequirementOutdated) {
            orders.follow(account, scratch);
            orders.requirement(account, requirement, scratch);
            isRequirementOutdated = false;
        }
    }

    /** Reads all that valuing and filing its position will, and returns a number that means nothing. */
    long prefetch() {
        DerivativePosition position = account.position;
        PositionQueue.Entry entry = account.indexEntry;
        return valuedAtMark
                + profit.floor()
                + maintenance.floor()
                + position.cost.floor()
                + position.fundingSeen.floor()
                + account.subaccountKey
                + (entry != null && entry.account == account ? 1 : 0);
    }

    private void valuePosition() {
        DerivativePosition position = account.position;
        margin = position.isOpen() ? market.fundedMargin(position) : 0;
        market.notional(profit, market.mark, position.quantity);
        maintenance.set(profit).times(market.ratios.maintenance());
        position.profitFrom(profit);
    }
}
