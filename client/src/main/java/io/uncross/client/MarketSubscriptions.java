package io.uncross.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MarketListedDecoder;
import io.uncross.protocol.sbe.SubscribeEncoder;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The markets that a session follows. A gap or a new connection is recovered from by asking for a snapshot. */
final class MarketSubscriptions {
    private final Int2ObjectHashMap<MarketView> views = new Int2ObjectHashMap<>();
    private @Nullable SessionWriter writer;
    private RelayedFeed.@Nullable ListingListener listings;
    private int nextId;

    MarketView add(String ticker, MarketListener listener) {
        if (ticker.getBytes(UTF_8).length > SubscribeEncoder.tickerLength()) {
            throw new IllegalArgumentException("a ticker has at most " + SubscribeEncoder.tickerLength() + " bytes");
        }
        if (views.size() == SessionWriter.MAX_SUBSCRIPTIONS) {
            throw new IllegalStateException("a session follows at most " + views.size() + " markets");
        }
        long alike = views.values().stream()
                .filter(view -> view.ticker().equals(ticker))
                .count();
        if (alike == SessionWriter.MAX_SUBSCRIPTIONS_PER_MARKET) {
            throw new IllegalStateException("a session follows a market at most " + alike + " times");
        }
        // Ids go round, so that data still on its way to an ended subscription does not meet a new one.
        do {
            nextId = (nextId + 1) % SessionWriter.MAX_SUBSCRIPTIONS;
        } while (views.containsKey(nextId));
        MarketView view = new MarketView(nextId, ticker, listener);
        views.put(nextId, view);
        askForSnapshot(view);
        return view;
    }

    void remove(MarketView view) {
        if (views.remove(view.subscription, view) && writer != null) {
            writer.unsubscribe(view.subscription);
        }
        view.onGap();
    }

    /** Takes effect at the next connection. */
    void watchMarkets(RelayedFeed.ListingListener listener) {
        listings = listener;
    }

    void onListed(MarketListedDecoder listed) {
        if (listings != null) {
            listings.onListed(listed.market(), listed.ticker());
        }
    }

    void onListEnd() {
        if (listings != null) {
            listings.onListEnd();
        }
    }

    void onConnected(SessionWriter connection) {
        writer = connection;
        if (listings != null) {
            connection.watchMarkets();
        }
        views.values().forEach(this::askForSnapshot);
    }

    void onDisconnected() {
        writer = null;
        views.values().forEach(MarketView::onGap);
    }

    void onMarketData(MarketDataEndDecoder end, MessageBuffer events) {
        MarketView view = views.get(end.subscription());
        if (view != null && (end.snapshot() == Bool.TRUE || view.isNext(end.sequence()))) {
            view.apply(end, events);
        } else {
            onGap(end.subscription());
        }
    }

    void onGap(int subscription) {
        MarketView view = views.get(subscription);
        if (view != null && view.isLive()) {
            view.onGap();
            askForSnapshot(view);
        }
    }

    void onUnknownMarket(int subscription) {
        MarketView view = views.remove(subscription);
        if (view != null) {
            view.onUnknown();
        }
    }

    private void askForSnapshot(MarketView view) {
        if (writer != null) {
            writer.subscribe(view.subscription, view.ticker());
        }
    }
}
