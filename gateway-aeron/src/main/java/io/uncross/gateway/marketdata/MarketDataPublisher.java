package io.uncross.gateway.marketdata;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.BlockEndedDecoder;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketSettledDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.ReferencePriceDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.transport.SessionWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/** Publishes market data: a snapshot for each new subscriber, and then an update for each command that changes the market. */
public final class MarketDataPublisher {
    private final BookScanner books;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final LimitCounter subscriptionLimit;
    private final Int2ObjectHashMap<MarketFeed> markets = new Int2ObjectHashMap<>();
    private final Map<String, MarketFeed> byTicker = new HashMap<>();
    private final Map<ClientConnection, Int2ObjectHashMap<MarketFeed.Subscriber>> subscriptions = new HashMap<>();
    private final Set<ClientConnection> listWatchers = new LinkedHashSet<>();
    private final List<MarketFeed> changed = new ArrayList<>();
    private final HaltLog halts = new HaltLog();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BlockBeganDecoder block = new BlockBeganDecoder();
    private long height;
    private long time;

    public MarketDataPublisher(BookScanner books, GatewayLimits limits, GatewayCounters counters) {
        this.books = books;
        subscriptionLimit = counters.limit("subscriptions");
        this.limits = limits;
        this.counters = counters;
    }

    /** Returns false if that would pass a limit. */
    public boolean subscribe(ClientConnection connection, int id, String ticker) {
        unsubscribe(connection, id);
        MarketFeed market = byTicker.get(ticker);
        if (market == null) {
            connection.writer().unknownMarket(id);
            return true;
        }
        Int2ObjectHashMap<MarketFeed.Subscriber> own =
                subscriptions.computeIfAbsent(connection, key -> new Int2ObjectHashMap<>());
        if (id >= SessionWriter.MAX_SUBSCRIPTIONS
                || own.values().stream()
                                .filter(other -> other.market() == market.id())
                                .count()
                        >= SessionWriter.MAX_SUBSCRIPTIONS_PER_MARKET) {
            subscriptionLimit.onReachedBy(connection);
            return false;
        }
        MarketFeed.Subscriber subscriber = market.newSubscriber(connection, id);
        own.put(id, subscriber);
        connection.setSubscriptions(own.size());
        books.read(market.id(), subscriber);
        return true;
    }

    public void unsubscribe(ClientConnection connection, int id) {
        Int2ObjectHashMap<MarketFeed.Subscriber> own = subscriptions.get(connection);
        MarketFeed.Subscriber subscriber = own == null ? null : own.remove(id);
        if (own != null && subscriber != null) {
            subscriber.cancel();
            connection.setSubscriptions(own.size());
        }
    }

    /** Lists every ticker, and later each new market. A repeat does nothing, so that it cannot multiply the work. */
    public void watchMarkets(ClientConnection connection) {
        if (listWatchers.add(connection)) {
            byTicker.forEach((ticker, market) -> connection.writer().marketListed(market.id(), ticker));
            connection.writer().marketListEnd();
        }
    }

    public void unsubscribeAll(ClientConnection connection) {
        listWatchers.remove(connection);
        Int2ObjectHashMap<MarketFeed.Subscriber> own = subscriptions.remove(connection);
        if (own != null) {
            own.values().forEach(MarketFeed.Subscriber::cancel);
        }
    }

    public boolean hasMarket(int id) {
        return markets.containsKey(id);
    }

    /** Takes a market from a {@code MarketUpdate}. A ticker that is used again means the later market. */
    public void registerMarket(DirectBuffer buffer, int offset) {
        MarketUpdateV1Decoder update = new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header);
        halts.onMarket(update);
        boolean launched = !markets.containsKey(update.id());
        MarketFeed market = markets.computeIfAbsent(
                update.id(), id -> new MarketFeed(id, () -> height, () -> time, limits, counters));
        byTicker.merge(update.ticker(), market, (old, other) -> old.id() > other.id() ? old : other);
        if (launched) {
            listWatchers.stream()
                    .filter(ClientConnection::isOpen)
                    .forEach(watcher -> watcher.writer().marketListed(update.id(), update.ticker()));
        }
    }

    /** A public event of a command. */
    public void onEvent(int template, DirectBuffer buffer, int offset, int length) {
        switch (template) {
            case BlockBeganDecoder.TEMPLATE_ID, BlockEndedDecoder.TEMPLATE_ID -> {
                // The two have the same fields. A block may have begun before this node started.
                header.wrap(buffer, offset);
                block.wrap(buffer, offset + header.encodedLength(), header.blockLength(), header.version());
                height = block.height();
                time = block.time();
            }
            case MarketUpdateDecoder.TEMPLATE_ID -> {
                registerMarket(buffer, offset);
                addToUpdate(buffer, offset, length);
            }
            case BookLevelDecoder.TEMPLATE_ID -> {
                books.onChange(marketOf(buffer, offset), buffer, offset);
                addToUpdate(buffer, offset, length);
            }
            case TradeDecoder.TEMPLATE_ID,
                    MarkPriceDecoder.TEMPLATE_ID,
                    ReferencePriceDecoder.TEMPLATE_ID,
                    FundingUpdateDecoder.TEMPLATE_ID,
                    MarketSettledDecoder.TEMPLATE_ID -> addToUpdate(buffer, offset, length);
            default -> {
                // It belongs to no one market.
            }
        }
    }

    /** Publishes one update for each market that the command changed. */
    public void onCommandEnd() {
        for (int i = 0; i < changed.size(); i++) {
            changed.get(i).publishUpdate();
        }
        changed.clear();
    }

    private void addToUpdate(DirectBuffer buffer, int offset, int length) {
        MarketFeed market = markets.get(marketOf(buffer, offset));
        if (market != null && market.addToUpdate(buffer, offset, length)) {
            changed.add(market);
        }
    }

    /** Each event of a market starts with the market's id. */
    private static int marketOf(DirectBuffer event, int offset) {
        return event.getInt(offset + MessageHeaderDecoder.ENCODED_LENGTH, LITTLE_ENDIAN);
    }
}
