package io.uncross.client;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.FundingUpdateV1Decoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.ReferencePriceDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.transport.MessageBuffer;
import java.math.BigDecimal;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/** A market as its feed shows it. It belongs to the polling thread, and keeping it up to date allocates nothing. */
public final class MarketView {
    final int subscription;

    private final String ticker;
    private final MarketListener listener;
    private final RelayedFeed.@Nullable GroupListener groups;
    private final Ladder bids = new Ladder(Side.BUY);
    private final Ladder asks = new Ladder(Side.SELL);
    private final Latest terms = new Latest();
    private final Latest mark = new Latest();
    private final Latest funding = new Latest();
    private final Latest referencePrice = new Latest();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BookLevelDecoder level = new BookLevelDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final MarketUpdateDecoder termsDecoder = new MarketUpdateDecoder();
    private final MarkPriceDecoder markDecoder = new MarkPriceDecoder();
    private final FundingUpdateDecoder fundingDecoder = new FundingUpdateDecoder();
    private boolean live;
    private long sequence;
    private long snapshots;
    private long height;
    private long time;

    /** A copy of the latest message of one kind. */
    private static final class Latest {
        final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        boolean present;

        void set(DirectBuffer message, int offset, int length) {
            buffer.putBytes(0, message, offset, length);
            present = true;
        }
    }

    MarketView(int subscription, String ticker, MarketListener listener) {
        this.subscription = subscription;
        this.ticker = ticker;
        this.listener = listener;
        groups = listener instanceof RelayedFeed.GroupListener relay ? relay : null;
    }

    public String ticker() {
        return ticker;
    }

    /** False before the first snapshot, and between a gap and the next snapshot. */
    public boolean isLive() {
        return live;
    }

    public Ladder bids() {
        return bids;
    }

    public Ladder asks() {
        return asks;
    }

    /** The market's id, kind, status, ticks and fees. There are none before the first snapshot. */
    public MarketUpdateDecoder terms() {
        if (!terms.present) {
            throw new IllegalStateException("no snapshot of " + ticker + " has come yet");
        }
        return termsDecoder.wrapAndApplyHeader(terms.buffer, 0, header);
    }

    /** The market's trading mode and limits. Like the terms, they come with the first snapshot. It allocates. */
    public MarketRestrictions restrictions() {
        return MarketRestrictions.of(
                new MarketUpdateV1Decoder().wrapAndApplyHeader(terms().buffer(), 0, header),
                referencePrice.present
                        ? new ReferencePriceDecoder().wrapAndApplyHeader(referencePrice.buffer, 0, header)
                        : null);
    }

    /** The latest mark price of a derivative market. */
    public @Nullable MarkPriceDecoder mark() {
        return mark.present ? markDecoder.wrapAndApplyHeader(mark.buffer, 0, header) : null;
    }

    /** As {@link #mark}, for a program that may allocate. */
    public Optional<BigDecimal> markPrice() {
        return Optional.ofNullable(mark()).map(latest -> Decimals.toBigDecimal(latest.price()));
    }

    /** The latest funding of a perpetual. */
    public @Nullable FundingUpdateDecoder funding() {
        return funding.present ? fundingDecoder.wrapAndApplyHeader(funding.buffer, 0, header) : null;
    }

    /** The rate of a perpetual's next funding, if the premium stays as it is. A node of the first release gives none. */
    public Optional<BigDecimal> expectedFundingRate() {
        return funding.present
                ? Optional.ofNullable(BigDecimals.orNull(new FundingUpdateV1Decoder()
                        .wrapAndApplyHeader(funding.buffer, 0, header)
                        .expectedRate()))
                : Optional.empty();
    }

    /** The block of the latest update. */
    public long height() {
        return height;
    }

    /** The time of that block, in Unix seconds. */
    public long time() {
        return time;
    }

    /** How many snapshots have come: one, and one more for each gap. */
    public long snapshots() {
        return snapshots;
    }

    boolean isNext(long update) {
        return live && update == sequence + 1;
    }

    void onGap() {
        live = false;
    }

    void onUnknown() {
        live = false;
        listener.onUnknownMarket(this);
    }

    void apply(MarketDataEndDecoder end, MessageBuffer events) {
        boolean snapshot = end.snapshot() == Bool.TRUE;
        sequence = end.sequence();
        height = end.height();
        time = end.time();
        if (snapshot) {
            snapshots++;
            bids.beginSnapshot();
            asks.beginSnapshot();
        }
        for (int at = events.first(); events.has(at); at = events.next(at)) {
            listener.onEvent(this, events.buffer(), at, events.length(at));
            onEvent(events.buffer(), at, events.length(at));
        }
        if (snapshot) {
            bids.endSnapshot();
            asks.endSnapshot();
            live = true;
        }
        if (groups != null) {
            groups.onGroup(this, snapshot, events);
        }
        listener.onChange(this);
    }

    private void onEvent(DirectBuffer buffer, int offset, int length) {
        switch (Templates.templateId(buffer, offset)) {
            case BookLevelDecoder.TEMPLATE_ID -> {
                level.wrapAndApplyHeader(buffer, offset, header);
                (level.side() == Side.BUY ? bids : asks).set(level);
            }
            case TradeDecoder.TEMPLATE_ID -> listener.onTrade(this, trade.wrapAndApplyHeader(buffer, offset, header));
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                terms.set(buffer, offset, length);
                referencePrice.present = false;
            }
            case ReferencePriceDecoder.TEMPLATE_ID -> referencePrice.set(buffer, offset, length);
            case MarkPriceDecoder.TEMPLATE_ID -> mark.set(buffer, offset, length);
            case FundingUpdateDecoder.TEMPLATE_ID -> funding.set(buffer, offset, length);
            default -> {
                // Such as a settlement, whose outcome the terms and the levels show.
            }
        }
    }
}
