package io.uncross.web.markets;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.client.Ladder;
import io.uncross.client.MarketView;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.sbe.TradeKind;
import io.uncross.transport.MessageBuffer;
import io.uncross.web.json.EventJson;
import io.uncross.web.json.JsonValues;
import io.uncross.web.json.Topic;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/** One ticker: its terms, book, prices and latest trades, and the messages that tell of their changes. */
public final class PublicMarket {
    private static final int RECENT_TRADES = 100;
    private static final String PRICE = "price";

    private final String ticker;
    private final EventJson json;
    private final Topic books = new Topic();
    private final Topic trades = new Topic();
    private final Topic marks = new Topic();
    private final ArrayDeque<PublicTrade> recentTrades = new ArrayDeque<>();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BookLevelDecoder level = new BookLevelDecoder();
    private final TradeDecoder trade = new TradeDecoder();
    private final MarkPriceDecoder mark = new MarkPriceDecoder();
    private final ExpandableArrayBuffer funding = new ExpandableArrayBuffer();
    private MarketView view;
    private ObjectNode terms = JsonValues.object();
    private @Nullable String markPrice;
    private @Nullable String lastPrice;
    private boolean hasFunding;
    private long sequence;

    private record PublicTrade(String price, String quantity, TradeKind kind, long time) {
        ObjectNode addTo(ObjectNode json) {
            return json.put(PRICE, price)
                    .put("quantity", quantity)
                    .put("kind", kind.name().toLowerCase(Locale.ROOT))
                    .put("time", time);
        }
    }

    /** What a group of events changed, beside the book, the trades and the mark. */
    enum TermsChange {
        NONE,
        FUNDING,
        TERMS
    }

    PublicMarket(MarketView view, EventJson json) {
        this.view = view;
        this.json = json;
        ticker = view.ticker();
    }

    public String ticker() {
        return ticker;
    }

    public Topic books() {
        return books;
    }

    public Topic trades() {
        return trades;
    }

    public Topic marks() {
        return marks;
    }

    /** The levels of both sides, which is what a snapshot costs. */
    public int levels() {
        return view.bids().depth() + view.asks().depth();
    }

    public boolean isLive() {
        return view.isLive();
    }

    /** Its terms and prices, under the keys that {@code state} gives them. */
    public ObjectNode describe() {
        ObjectNode market = JsonValues.object().put("ticker", ticker).setAll(terms);
        market.set("id", market.remove("hash"));
        if (lastPrice != null) {
            market.put("last_price", lastPrice);
        }
        if (markPrice != null) {
            market.put("mark_price", markPrice);
        }
        if (hasFunding) {
            ObjectNode latest = json.fields(funding, 0).remove(List.of("market", "rate"));
            if (latest.has("expected_rate")) {
                latest.set("expected_funding_rate", latest.remove("expected_rate"));
            }
            market.setAll(latest);
        }
        return market;
    }

    public ObjectNode book(int depth) {
        ObjectNode book = bookHead();
        addLevels(book.putArray("bids"), view.bids(), depth);
        addLevels(book.putArray("asks"), view.asks(), depth);
        return book;
    }

    public ObjectNode snapshotMessage() {
        return JsonValues.object().put("type", "book").put("snapshot", true).setAll(book(Integer.MAX_VALUE));
    }

    public Optional<ObjectNode> markMessage() {
        return Optional.ofNullable(markPrice)
                .map(price -> message("mark").put(PRICE, price).put("time", view.time()));
    }

    /** The newest first. */
    public List<ObjectNode> recentTrades() {
        return recentTrades.stream()
                .map(past -> past.addTo(JsonValues.object()))
                .toList();
    }

    boolean hasId(String id) {
        return terms.path("hash").asText().equals(id);
    }

    MarketView view() {
        return view;
    }

    /** The ticker has come to mean a new market. Its subscribers stay, and get a new snapshot. */
    void relaunch(MarketView next) {
        view = next;
        recentTrades.clear();
        lastPrice = null;
    }

    void onGone() {
        List.of(books, trades, marks)
                .forEach(topic -> topic.publish(() -> message("error")
                        .put("error", "unknown_market")
                        .put("message", "the node no longer has this market")));
    }

    TermsChange onGroup(boolean snapshot, MessageBuffer events) {
        TermsChange change = TermsChange.NONE;
        boolean bookChanged = false;
        if (snapshot) {
            markPrice = null;
            hasFunding = false;
        }
        DirectBuffer buffer = events.buffer();
        for (int at = events.first(); events.has(at); at = events.next(at)) {
            switch (Templates.templateId(buffer, at)) {
                case BookLevelDecoder.TEMPLATE_ID -> bookChanged = true;
                case TradeDecoder.TEMPLATE_ID -> onTrade(trade.wrapAndApplyHeader(buffer, at, header));
                case MarkPriceDecoder.TEMPLATE_ID -> {
                    markPrice = text(mark.wrapAndApplyHeader(buffer, at, header).price());
                    marks.publish(() -> markMessage().orElseThrow());
                }
                case FundingUpdateDecoder.TEMPLATE_ID -> {
                    funding.putBytes(0, buffer, at, events.length(at));
                    hasFunding = true;
                    change = change == TermsChange.TERMS ? change : TermsChange.FUNDING;
                }
                case MarketUpdateDecoder.TEMPLATE_ID -> {
                    terms = json.fields(buffer, at);
                    change = TermsChange.TERMS;
                }
                default -> {
                    // Such as a settlement, whose outcome the terms and the levels show.
                }
            }
        }
        if (snapshot || bookChanged) {
            sequence++;
            books.publish(() -> snapshot ? snapshotMessage() : updateMessage(events));
        }
        return change;
    }

    private void onTrade(TradeDecoder event) {
        PublicTrade latest = new PublicTrade(text(event.price()), text(event.quantity()), event.kind(), view.time());
        lastPrice = latest.price;
        recentTrades.addFirst(latest);
        if (recentTrades.size() > RECENT_TRADES) {
            recentTrades.removeLast();
        }
        trades.publish(() -> latest.addTo(message("trade")));
    }

    private ObjectNode updateMessage(MessageBuffer events) {
        ObjectNode update =
                JsonValues.object().put("type", "book").put("snapshot", false).setAll(bookHead());
        ArrayNode bids = update.putArray("bids");
        ArrayNode asks = update.putArray("asks");
        for (int at = events.first(); events.has(at); at = events.next(at)) {
            if (Templates.templateId(events.buffer(), at) == BookLevelDecoder.TEMPLATE_ID) {
                level.wrapAndApplyHeader(events.buffer(), at, header);
                (level.side() == Side.BUY ? bids : asks)
                        .addArray()
                        .add(text(level.price()))
                        .add(text(level.quantity()));
            }
        }
        return update;
    }

    private ObjectNode bookHead() {
        return JsonValues.object()
                .put("market", ticker)
                .put("sequence", sequence)
                .put("time", view.time());
    }

    private ObjectNode message(String type) {
        return JsonValues.object().put("type", type).put("market", ticker);
    }

    private static void addLevels(ArrayNode levels, Ladder side, int depth) {
        for (Ladder.Level best : side.best(depth)) {
            levels.addArray()
                    .add(best.price().toPlainString())
                    .add(best.quantity().toPlainString());
        }
    }

    private static String text(DecimalDecoder value) {
        return Decimals.format(value.mantissa(), value.exponent());
    }
}
