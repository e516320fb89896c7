package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.events.EventFields;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.OrderType;

/** An order in a perpetual, an expiry future or a binary option. With no margin it is reduce-only. */
public final class DerivativeOrder extends WorkingOrder {
    /** The margin of the whole quantity, rounded up to the unit. */
    long margin;

    /** The quantity as it was sent, which the hash keeps when a reduce-only order is cut down. */
    long sentQuantity;

    /** The margin as it was sent, which the hash keeps: in units of the quote, or if it is finer, in its own digits. */
    long sentMarginMantissa;

    byte sentMarginExponent;

    /** Whether it is, or when triggered will be, a market order. */
    boolean isMarket;

    /** Whether the engine made it to close a position. It then pays no fee and takes no close test. */
    boolean isLiquidation;

    /** Whether a later order has displaced it, while a round that has matched it is yet to settle. */
    boolean displaced;

    /** Whether the current round has found that its subaccount could not pay for its fill. */
    boolean unpayable;

    public static DerivativeOrder of(BookOrder order) {
        return (DerivativeOrder) order;
    }

    @Override
    public DerivativeAccount account() {
        return (DerivativeAccount) super.account();
    }

    @Override
    public DerivativeMarket market() {
        return (DerivativeMarket) super.market();
    }

    public boolean isMarket() {
        return isMarket;
    }

    @Override
    public boolean isReduceOnly() {
        return margin == 0;
    }

    void setMargin(long units) {
        margin = units;
        sentMarginMantissa = units;
        sentMarginExponent = (byte) -market().quote.decimals;
    }

    void setMargin(MutableDecimal sent, FixedPoint scratch) {
        setMargin(sent.into(scratch, market().quote.decimals).ceil());
        if (scratch.fraction() != 0) {
            sent.stripTrailingZeros();
            sentMarginMantissa = sent.mantissa();
            sentMarginExponent = (byte) sent.exponent();
        }
    }

    void copyMargin(DerivativeOrder other) {
        margin = other.margin;
        sentQuantity = other.sentQuantity;
        sentMarginMantissa = other.sentMarginMantissa;
        sentMarginExponent = other.sentMarginExponent;
    }

    /** Whether, as a conditional order, it waits for the mark price to rise. */
    boolean waitsForRise() {
        return isBuy() == (type() == OrderType.STOP);
    }

    /** The trigger in the market's scale, rounded to the first mark price that reaches it. */
    long triggerPrice(FixedPoint scratch) {
        scratch.setProduct(triggerMantissa(), 1, triggerExponent() + market().priceDecimals());
        return waitsForRise() ? scratch.ceil() : scratch.floor();
    }

    /** The share of the margin that goes with an unfilled quantity. The shares of all fills add up to the margin. */
    long marginFor(long unfilledQuantity, FixedPoint scratch) {
        return unfilledQuantity == quantity()
                ? margin
                : scratch.set(margin).timesRatio(unfilledQuantity, quantity()).ceil();
    }

    @Override
    protected long quantityAsSent() {
        return sentQuantity;
    }

    @Override
    protected void putMarginAsSent(byte[] out, int at) {
        EventFields.putDecimal(out, at, sentMarginMantissa, -sentMarginExponent);
    }

    @Override
    public void write(StateWriter out) {
        super.write(out);
        out.putLong(margin)
                .putLong(sentQuantity)
                .putLong(sentMarginMantissa)
                .putByte(sentMarginExponent)
                .putBoolean(isMarket);
    }

    @Override
    protected void read(StateReader in, ListedMarket market, Accounts accounts) {
        super.read(in, market, accounts);
        margin = in.getLong();
        sentQuantity = in.getLong();
        sentMarginMantissa = in.getLong();
        sentMarginExponent = (byte) in.getByte();
        isMarket = in.getBoolean();
    }
}
