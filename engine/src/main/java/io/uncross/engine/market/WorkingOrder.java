package io.uncross.engine.market;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.BookOrder;
import io.uncross.engine.events.EventFields;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.TimeInForce;
import org.jspecify.annotations.Nullable;

/**
 * A live order: whose it is, what it holds, and how it was sent. Only the {@link OrderManager} changes it, and its book
 * counts its fills. Before it is opened it is a draft, which its handler may still adjust.
 */
@SuppressWarnings("NullAway.Init") // A pooled order is filled in before each use.
public class WorkingOrder extends BookOrder {

    /** In a snapshot, this bit of the stage says that the options follow the order. */
    private static final int HAS_OPTIONS = 0x40;

    private MarketAccount account;

    // The account's market, and the balance that the order holds from. Kept here, they are fetched beside the account.
    private ListedMarket market;
    private LedgerBalance heldBalance;

    private int feeRecipientId;
    private OrderType type;
    private long quantity;

    @Nullable
    OrderExtras extras;

    long hold;
    int nonce;

    @Nullable
    WorkingOrder previousOfAccount;

    @Nullable
    WorkingOrder nextOfAccount;

    @Nullable
    WorkingOrder nextById;

    @Nullable
    WorkingOrder nextByCid;

    /** Every order in a market's book is one. */
    public static WorkingOrder of(BookOrder order) {
        return (WorkingOrder) order;
    }

    public MarketAccount account() {
        return account;
    }

    public ListedMarket market() {
        return market;
    }

    public final int feeRecipientId() {
        return feeRecipientId;
    }

    public final OrderType type() {
        return type;
    }

    public final long quantity() {
        return quantity;
    }

    /** Whether it may only make a position smaller. */
    public boolean isReduceOnly() {
        return false;
    }

    /** What the order holds of {@link #heldBalance()}. */
    public final long hold() {
        return hold;
    }

    public final LedgerBalance heldBalance() {
        return heldBalance;
    }

    /** The block that cancels it, or 0. */
    public final long expirationBlock() {
        return extras == null ? 0 : extras.expirationBlock;
    }

    /** The trigger price as it was sent, or 0. Unless the order is conditional, it only enters the hash. */
    public final long triggerMantissa() {
        return extras == null ? 0 : extras.triggerMantissa;
    }

    public final int triggerExponent() {
        return extras == null ? 0 : extras.triggerExponent;
    }

    /** The time that cancels it, or 0. */
    public final long expiresAt() {
        return extras == null ? 0 : extras.expiresAt;
    }

    /** Whether its time in force, its expiry by time or its self-trade mode is not the default. */
    public final boolean hasOptions() {
        return isImmediate() || isGuarded() || expiresAt() != 0;
    }

    /** The next order of the same market account, by arrival. */
    public final @Nullable WorkingOrder nextOfAccount() {
        return nextOfAccount;
    }

    /** Says what a draft will hold when it is opened. */
    public final void setDraftHold(long units) {
        requireDraft();
        hold = units;
    }

    public final void setDraftQuantity(long units) {
        requireDraft();
        quantity = units;
        setTerms(isBuy(), price(), units);
    }

    /** The quantity that its hash is made of. */
    protected long quantityAsSent() {
        return quantity;
    }

    protected void putMarginAsSent(byte[] out, int at) {
        EventFields.putDecimal(out, at, 0, 0);
    }

    public void write(StateWriter out) {
        out.putLong(id()).putInt(account.ownerId).putInt((int) account.subaccount.number);
        out.putInt(feeRecipientId).putByte(type.value()).putByte(stage().value() | (hasOptions() ? HAS_OPTIONS : 0));
        out.putBoolean(isBuy()).putInt(nonce);
        out.putLong(triggerMantissa()).putByte(triggerExponent());
        writeCid(out.putLong(price())
                .putLong(quantity)
                .putLong(unfilled())
                .putLong(hold)
                .putLong(expirationBlock()));
        if (hasOptions()) {
            out.putByte(timeInForce().value()).putByte(selfTrade().value()).putLong(expiresAt());
        }
    }

    protected void read(StateReader in, ListedMarket ofMarket, Accounts accounts) {
        setId(in.getLong());
        Subaccount subaccount = accounts.useSubaccount(accounts.get(in.getInt()), Integer.toUnsignedLong(in.getInt()));
        feeRecipientId = accounts.get(in.getInt()).id;
        type = OrderType.get(in.getByte());
        short stage = in.getByte();
        setStage(OrderStage.get((short) (stage & ~HAS_OPTIONS)));
        boolean buy = in.getBoolean();
        setAccount(ofMarket.accountOf(subaccount), buy);
        nonce = in.getInt();
        readTrigger(in.getLong(), (byte) in.getByte());
        long price = in.getLong();
        quantity = in.getLong();
        setTerms(buy, price, in.getLong());
        hold = in.getLong();
        readExpirationBlock(in.getLong());
        readCid(in);
        if ((stage & HAS_OPTIONS) != 0) {
            readOptions(in);
        }
    }

    @Override
    protected final void dropLinks() {
        super.dropLinks();
        previousOfAccount = null;
        nextOfAccount = null;
        nextById = null;
        nextByCid = null;
    }

    final void draft(OrderRequest request, MarketAccount ofAccount, OrderStage stage, long price, long units) {

        setId(DRAFT_ID);
        setAccount(ofAccount, request.isBuy());
        setStage(stage);
        setTerms(request.isBuy(), price, units);
        clearMatch();
        feeRecipientId = request.feeRecipient();
        type = request.type();
        quantity = units;
        hold = 0;

        copyCid(request);
        if (request.options().isEmpty()) {
            clearOptions();
        } else {
            setOptions(request.options().timeInForce(), request.options().selfTrade());
        }
        if (OrderExtras.areNeededFor(request)) {
            useExtras().takeFrom(request);
        }
    }

    final void amend(OrderStage stage, long price, long units) {
        setStage(stage);
        setTerms(isBuy(), price, units);
        quantity = units;
        if (extras != null) {
            extras.triggerMantissa = 0;
            extras.triggerExponent = 0;
        }
    }

    /** Comes before it returns to its pool. */
    final void releaseExtras() {
        if (extras != null) {
            market.extrasPool().release(extras);
            extras = null;
        }
    }

    final void assignId(long id) {
        setId(id);
    }

    final void rest() {
        setStage(OrderStage.RESTING);
    }

    private OrderExtras useExtras() {
        if (extras == null) {
            extras = market.extrasPool().acquire().clear();
        }
        return extras;
    }

    private void readTrigger(long mantissa, byte exponent) {
        if (mantissa != 0) {
            useExtras().triggerMantissa = mantissa;
            useExtras().triggerExponent = exponent;
        }
    }

    private void readExpirationBlock(long height) {
        if (height != 0) {
            useExtras().expirationBlock = height;
        }
    }

    private void readOptions(StateReader in) {
        setOptions(TimeInForce.get(in.getByte()), SelfTrade.get(in.getByte()));
        long expiresAt = in.getLong();
        if (expiresAt != 0) {
            useExtras().expiresAt = expiresAt;
        }
    }

    private void setAccount(MarketAccount ofAccount, boolean buy) {
        account = ofAccount;
        market = ofAccount.market();
        heldBalance = buy ? ofAccount.quote : ofAccount.base;
    }

    private void requireDraft() {
        if (!isDraft()) {
            throw new IllegalStateException("order " + id() + " is live, and only the order manager may change it");
        }
    }
}
