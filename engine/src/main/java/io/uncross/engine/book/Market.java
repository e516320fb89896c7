package io.uncross.engine.book;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.math.Exact;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateEncoder;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** What markets of every kind have: a scale, terms, a book and seats. */
public abstract class Market {
    public final int id;
    public final MarketKind kind;
    public final String ticker;
    public final String hash;
    public final Denom quote;
    public final int priceDecimals;
    public final int quantityDecimals;
    public final Book book;

    /** The terms as numbers of the market's scale, for the hot path. Only {@link #setTerms} sets them. */
    public long makerRate;

    public long takerRate;
    public long priceTick;
    public long quantityTick;
    public final Exact minNotional = new Exact();

    /** What the discount schedule and the reward campaign say of this market. They keep it up to date. */
    public boolean qualifiesForDiscounts;

    public long makerPointsMultiplier;
    public long takerPointsMultiplier;

    private final Markets markets;
    private final LongObjectHashMap<Seat> seats = new LongObjectHashMap<>();
    private final Exact scratch = new Exact();

    /** A price times a quantity is in units of the quote denom after this shift. */
    private final int notionalShift;

    private Terms terms;
    private boolean active;
    boolean touched;

    protected Market(Listing listing, Markets markets) {
        this.markets = markets;
        id = markets.all().size();
        kind = listing.kind();
        ticker = listing.ticker();
        hash = listing.hash();
        quote = listing.quote();
        priceDecimals = listing.priceDecimals();
        quantityDecimals = listing.quantityDecimals();
        notionalShift = quote.decimals - priceDecimals - quantityDecimals;
        book = new Book(markets.spares);
        terms = listing.terms();
        setTerms(terms);
    }

    public final Terms terms() {
        return terms;
    }

    public final void setTerms(Terms newTerms) {
        terms = newTerms;
        active = newTerms.status() == MarketStatus.ACTIVE;
        makerRate = newTerms.makerRate();
        takerRate = newTerms.takerRate();
        priceTick = Decimals.powerOfTen(newTerms.priceTick() + priceDecimals);
        quantityTick = Decimals.powerOfTen(newTerms.quantityTick() + quantityDecimals);
        minNotional.set(newTerms.minNotional().toExact(quote.decimals));
    }

    public final boolean isActive() {
        return active;
    }

    public final boolean isClosed() {
        return terms.status() == MarketStatus.EXPIRED || terms.status() == MarketStatus.DEMOLISHED;
    }

    /** Has the end of the block look at this market. It looks at no others. */
    public final void touch() {
        if (!touched) {
            markets.touch(this);
        }
    }

    /** Sets the target to a price times a quantity, in units of the quote denom. */
    public final Exact notional(Exact target, long price, long quantity) {
        return target.setProduct(price, quantity, notionalShift);
    }

    /** The price at which a quantity has this notional. The result is valid until the next call. */
    public final Exact priceOf(Exact notional, long quantity) {
        int first = Math.max(0, Math.min(-notionalShift, Decimals.MAX_PLACES));
        return scratch.set(notional)
                .timesRatio(Decimals.powerOfTen(first), quantity)
                .shift(-notionalShift - first);
    }

    public final @Nullable Seat findSeat(int account, long number) {
        return seats.get(Subaccount.key(account, number));
    }

    /** A seat is only a place to keep things: an empty one is no part of the state. */
    public final Seat seatOf(Subaccount subaccount) {
        Seat seat = seats.get(subaccount.key());
        if (seat == null) {
            seat = newSeat(subaccount);
            seats.put(subaccount.key(), seat);
            markets.seatsOf(subaccount.account).add(seat);
        }
        return seat;
    }

    /** All seats, by subaccount. */
    public final List<Seat> seats() {
        return seats.toSortedList(Comparator.comparingLong(seat -> seat.subaccountKey));
    }

    /** The ladders that have orders between blocks. */
    public List<Ladder> lastingLadders() {
        return List.of(book.bids, book.asks);
    }

    /** Files an order where its stage has it wait. */
    public void file(Order order) {
        book.add(order);
    }

    public abstract Order takeOrder();

    public abstract void recycle(Order order);

    /** What an order needs held for an unfilled quantity, if it will pay this fee rate. */
    public abstract long holdFor(Order order, long unfilled, long feeRate);

    protected abstract Seat newSeat(Subaccount subaccount);

    /** Writes the fields of a market update that its kind has. */
    protected abstract void describe(MarketUpdateEncoder update);

    protected void write(StateWriter out) {
        out.putByte(kind.value()).putText(ticker).putText(hash).putInt(quote.id);
        terms.write(out.putInt(priceDecimals).putInt(quantityDecimals));
    }
}
