package io.uncross.engine.book;

import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Side;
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

    protected final void clearMatch() {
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
