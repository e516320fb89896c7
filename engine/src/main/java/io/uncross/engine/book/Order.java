package io.uncross.engine.book;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.events.Wire;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import org.jspecify.annotations.Nullable;

/**
 * A live order. Orders are pooled, and carry the links of every list that they are in, so that finding, moving and
 * removing one takes constant time and allocates nothing. Price and quantities are in the market's scale.
 */
@SuppressWarnings("NullAway.Init") // A pooled order is filled in before each use.
public class Order extends CidCarrier {
    /** Counts up over all markets, so it also tells the order of arrival. */
    public long id;

    public Seat seat;

    /**
     * The seat's market, and the balance of it that the order holds from. Kept here, they are fetched beside the seat.
     */
    private Market market;

    private Balance heldBalance;

    public Account feeRecipient;
    public OrderType type;
    public OrderStage stage;
    public boolean isBuy;
    public long price;
    public long quantity;
    public long unfilled;

    /** What the order holds of {@link #heldBalance()}. */
    public long hold;

    /** The block that cancels it, or 0. */
    public long expirationBlock;

    /** The trigger price as it was sent, or 0. Unless the order is conditional, it only enters the hash. */
    public long triggerMantissa;

    public byte triggerExponent;

    /** What the current round has matched of {@code unfilled}, and has yet to settle. */
    public long matched;

    /** Whether the current round's walk has come to it. */
    public boolean reached;

    /** Whether the walk is to pass it over, since it will be cancelled. */
    public boolean dropped;

    int nonce;
    int arrivalSlot;
    int expirySlot;

    @Nullable
    Level level;

    @Nullable
    Order ahead;

    @Nullable
    Order behind;

    @Nullable
    Order previousOwn;

    @Nullable
    Order nextOwn;

    @Nullable
    Order nextById;

    @Nullable
    Order nextByCid;

    public final void sitAt(Seat ownSeat, boolean buy) {
        seat = ownSeat;
        isBuy = buy;
        market = ownSeat.market;
        heldBalance = buy ? ownSeat.quote : ownSeat.base;
    }

    public final Market market() {
        return market;
    }

    public final Side side() {
        return isBuy ? Side.BUY : Side.SELL;
    }

    public final boolean isMaker() {
        return stage == OrderStage.RESTING;
    }

    /** Whether it is in the book, or will be after this block's auction. */
    public final boolean isNewOrResting() {
        return stage == OrderStage.NEW || stage == OrderStage.RESTING;
    }

    public final long unmatched() {
        return unfilled - matched;
    }

    /** The next order of the same seat, by arrival. */
    public final @Nullable Order nextOwn() {
        return nextOwn;
    }

    public final Balance heldBalance() {
        return heldBalance;
    }

    /** The quantity that its hash is made of. */
    protected long quantityAsSent() {
        return quantity;
    }

    protected void putMarginAsSent(byte[] out, int at) {
        Wire.putDecimal(out, at, 0, 0);
    }

    protected void write(StateWriter out) {
        out.putLong(id).putInt(seat.subaccount.account.id).putInt((int) seat.subaccount.number);
        out.putInt(feeRecipient.id)
                .putByte(type.value())
                .putByte(stage.value())
                .putBoolean(isBuy)
                .putInt(nonce);
        out.putLong(triggerMantissa).putByte(triggerExponent);
        writeCid(out.putLong(price)
                .putLong(quantity)
                .putLong(unfilled)
                .putLong(hold)
                .putLong(expirationBlock));
    }

    protected void read(StateReader in, Market ofMarket, Accounts accounts) {
        id = in.getLong();
        Seat ownSeat =
                ofMarket.seatOf(accounts.subaccount(accounts.get(in.getInt()), Integer.toUnsignedLong(in.getInt())));
        feeRecipient = accounts.get(in.getInt());
        type = OrderType.get(in.getByte());
        stage = OrderStage.get(in.getByte());
        sitAt(ownSeat, in.getBoolean());
        nonce = in.getInt();
        triggerMantissa = in.getLong();
        triggerExponent = (byte) in.getByte();
        price = in.getLong();
        quantity = in.getLong();
        unfilled = in.getLong();
        hold = in.getLong();
        expirationBlock = in.getLong();
        readCid(in);
    }
}
