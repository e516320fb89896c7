package io.uncross.engine.book;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import org.jspecify.annotations.Nullable;

/**
 * What a book knows of an order: its side, its price and what is left of it, in the market's scale. Orders are pooled,
 * and carry their own links, so moving or removing one takes constant time and allocates nothing.
 */
@SuppressWarnings("NullAway.Init") // A pooled order is filled in before each use.
public class BookOrder extends ClientOrderIdHolder {
    /** The id of a draft, which is later than that of any live order. */
    protected static final long DRAFT_ID = Long.MAX_VALUE;

    long id;
    OrderStage stage;
    boolean isBuy;
    long price;
    long unfilled;
    long matched;
    boolean visited;
    boolean skipped;
    private boolean skippedAsSelfTrade;
    // The values of the two enums, which take less room than references. 0 is the default.
    private byte timeInForce;
    private byte selfTrade;

    int newOrderSlot;

    @Nullable
    PriceLevel level;

    @Nullable
    BookOrder ahead;

    @Nullable
    BookOrder behind;

    /** Counts up over all markets, so it also tells the order of arrival. */
    public final long id() {
        return id;
    }

    public final boolean isDraft() {
        return id == DRAFT_ID;
    }

    public final OrderStage stage() {
        return stage;
    }

    public final boolean isBuy() {
        return isBuy;
    }

    public final Side side() {
        return isBuy ? Side.BUY : Side.SELL;
    }

    public final long price() {
        return price;
    }

    public final long unfilled() {
        return unfilled;
    }

    /** What the current round has matched of {@link #unfilled()}, and has yet to settle. */
    public final long matched() {
        return matched;
    }

    public final long unmatched() {
        return unfilled - matched;
    }

    /** Whether the current round's matching has come to it. */
    public final boolean isVisited() {
        return visited;
    }

    /** Whether matching passes it over, since it will be cancelled. */
    public final boolean isSkipped() {
        return skipped;
    }

    public final void setSkipped(boolean isSkipped) {
        skipped = isSkipped;
    }

    /** Has matching pass it over, since it would trade with its own account. */
    public final void skipAsSelfTrade() {
        skipped = true;
        skippedAsSelfTrade = true;
    }

    /** Why matching has passed it over. */
    public final CancelReason skipReason() {
        return skippedAsSelfTrade ? CancelReason.SELF_TRADE : CancelReason.INVALID;
    }

    /** NONE for an order that is good till cancelled. */
    public final TimeInForce timeInForce() {
        return TimeInForce.get(timeInForce);
    }

    /** Whether it lives for one auction only. */
    public final boolean isImmediate() {
        return timeInForce != 0;
    }

    public final boolean isFillOrKill() {
        return timeInForce == TimeInForce.FOK.value();
    }

    /** NONE for an order that may trade with its own account. */
    public final SelfTrade selfTrade() {
        return SelfTrade.get(selfTrade);
    }

    /** Whether it asks for self-trade prevention. */
    public final boolean isGuarded() {
        return selfTrade != 0;
    }

    public final boolean isMaker() {
        return stage == OrderStage.RESTING;
    }

    /** Whether it is in the book, or will be after this block's auction. */
    public final boolean isNewOrResting() {
        return stage == OrderStage.NEW || stage == OrderStage.RESTING;
    }

    protected final void setId(long newId) {
        id = newId;
    }

    protected final void setStage(OrderStage newStage) {
        stage = newStage;
    }

    /** For an order that is in no book. */
    protected final void setTerms(boolean buy, long newPrice, long newUnfilled) {
        isBuy = buy;
        price = newPrice;
        unfilled = newUnfilled;
    }

    protected final void setOptions(TimeInForce lifetime, SelfTrade mode) {
        timeInForce = (byte) lifetime.value();
        selfTrade = (byte) mode.value();
    }

    protected final void clearOptions() {
        timeInForce = 0;
        selfTrade = 0;
    }

    protected final void clearMatch() {
        skippedAsSelfTrade = false;
        matched = 0;
        visited = false;
        skipped = false;
    }

    /** Makes an order that is in its pool point at no other. */
    protected void dropLinks() {
        ahead = null;
        behind = null;
    }
}
