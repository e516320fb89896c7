package io.uncross.engine.spot;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Markets;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Pool;
import io.uncross.engine.book.Seat;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarketUpdateEncoder;

/** Swaps a base denom for a quote denom. Its quantities are in units of the base. */
public final class SpotMarket extends Market {
    public final Denom base;

    private final Pool<Order> pool;
    private final Exact scratch = new Exact();

    public SpotMarket(Listing listing, Denom base, Markets markets, Pool<Order> pool) {
        super(listing, markets);
        this.base = base;
        this.pool = pool;
    }

    /** A sell holds what it sells. A buy holds its notional and the fee on it, but counts on no rebate. */
    @Override
    public long holdFor(Order order, long unfilled, long feeRate) {
        return order.isBuy ? buyHold(notional(scratch, order.price, unfilled), feeRate) : unfilled;
    }

    /** The hold of a buy with this notional, which it uses as scratch. */
    static long buyHold(Exact notional, long feeRate) {
        return (feeRate > 0 ? notional.times(Rates.ONE + feeRate) : notional).ceil();
    }

    @Override
    public Order takeOrder() {
        return pool.take();
    }

    @Override
    public void recycle(Order order) {
        pool.give(order);
    }

    @Override
    protected Seat newSeat(Subaccount subaccount) {
        return new Seat(this, subaccount, base);
    }

    @Override
    protected void describe(MarketUpdateEncoder update) {
        update.baseDenom(base.name);
    }

    @Override
    protected void write(StateWriter out) {
        super.write(out);
        out.putInt(base.id);
    }
}
