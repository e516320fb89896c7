package io.uncross.engine.spot;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketUpdateV1Encoder;

/** Swaps a base denom for a quote denom. Its quantities are in units of the base. */
public final class SpotMarket extends ListedMarket {
    public final Denom base;

    private final ObjectPool<WorkingOrder> pool;
    private final FixedPoint scratch = new FixedPoint();

    SpotMarket(MarketListing listing, Denom base, MarketRegistry markets, ObjectPool<WorkingOrder> pool) {
        super(listing, markets);
        this.base = base;
        this.pool = pool;
    }

    /** A sell holds what it sells. A buy holds its notional and the fee on it, but counts on no rebate. */
    @Override
    public long holdFor(WorkingOrder order, long unfilled, long feeRate) {
        return order.isBuy()
                ? addFee(notional(scratch, order.price(), unfilled), feeRate).ceil()
                : unfilled;
    }

    /** Adds to a buy's notional the fee that it must hold, and returns it. */
    static FixedPoint addFee(FixedPoint notional, long feeRate) {
        return feeRate > 0 ? notional.times(Rates.ONE + feeRate) : notional;
    }

    @Override
    protected WorkingOrder acquireOrder() {
        return pool.acquire();
    }

    @Override
    protected void releaseOrder(WorkingOrder order) {
        pool.release(order);
    }

    @Override
    protected MarketAccount newAccount(Subaccount subaccount) {
        return new MarketAccount(this, subaccount, base);
    }

    @Override
    protected void describe(MarketUpdateV1Encoder update) {
        update.baseDenom(base.name);
    }

    @Override
    protected void write(StateWriter out) {
        super.write(out);
        out.putInt(base.id);
    }
}
