package io.uncross.web.markets;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.client.Connector;
import io.uncross.client.MarketView;
import io.uncross.client.RelayedFeed;
import io.uncross.client.Session;
import io.uncross.client.SessionException;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.names.Directory;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.EventJson;
import io.uncross.web.json.JsonValues;
import io.uncross.web.json.Topic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows every market with no key. Its session is also how the gateway finds the node, and knows that it has one. */
public final class MarketCatalog {
    private static final Logger LOG = LoggerFactory.getLogger(MarketCatalog.class);
    /** Long enough to get over a pause of the node, or to take in a market that was just launched. */
    private static final long WAIT_NANOS = SECONDS.toNanos(2);

    private final Connector connector;
    private final SessionOptions options;
    private final EventJson json = new EventJson(new Directory());
    private final NavigableMap<String, PublicMarket> markets = new TreeMap<>();
    private final Map<String, MarketSubscription> subscriptions = new HashMap<>();
    private final Set<PublicMarket> newFunding = new LinkedHashSet<>();
    /** Tickers that another session has heard of before the feed. */
    private final Set<String> announced = new HashSet<>();

    private final Topic updates = new Topic();
    private final ArrayDeque<WaitingReader> waiting = new ArrayDeque<>();
    /** The feed's session, and one more for each 1,024 markets that it cannot hold. */
    private final List<Session> sessions = new ArrayList<>();

    private RelayedFeed feed;
    private boolean listed;

    private record WaitingReader(CompletableFuture<MarketCatalog> result, long deadlineNanos) {}

    public MarketCatalog(Connector connector, SessionOptions options) {
        this.connector = connector;
        this.options = options;
        feed = openFeed();
    }

    public RelayedFeed feed() {
        return feed;
    }

    public boolean isConnected() {
        return feed.session().isConnected();
    }

    /** Whether it has every market, and each is up to date. */
    public boolean isCurrent() {
        return listed
                && announced.isEmpty()
                && isConnected()
                && markets.values().stream().allMatch(PublicMarket::isLive);
    }

    /** Completes as soon as it is current, or fails if it has no node after a short wait. */
    public CompletableFuture<MarketCatalog> whenCurrent() {
        if (isCurrent()) {
            return CompletableFuture.completedFuture(this);
        }
        waiting.add(new WaitingReader(new CompletableFuture<>(), System.nanoTime() + WAIT_NANOS));
        return waiting.getLast().result;
    }

    /** Makes readers wait for a market that the feed may not have yet, so that whoever launched it finds it at once. */
    public void expect(String ticker) {
        if (!subscriptions.containsKey(ticker)) {
            announced.add(ticker);
        }
    }

    /** Those that are up to date, by ticker. */
    public List<PublicMarket> markets() {
        return markets.values().stream().filter(PublicMarket::isLive).toList();
    }

    /** The market with this ticker or id, which need not be up to date. */
    public PublicMarket find(String name) {
        PublicMarket market = markets.get(name);
        return market != null
                ? market
                : markets.values().stream()
                        .filter(other -> other.hasId(name))
                        .findFirst()
                        .orElseThrow(() -> !isConnected()
                                ? ApiException.noNode()
                                : new ApiException(
                                        HTTP_NOT_FOUND,
                                        "unknown_market",
                                        "no market has the ticker " + InputException.quote(name)));
    }

    /** Tells of each market that is listed, and of each change to its terms or funding. */
    public Topic updates() {
        return updates;
    }

    public static ObjectNode updateMessage(PublicMarket market) {
        return JsonValues.object().put("type", "market").set("market", market.describe());
    }

    public int poll(long nowNanos) {
        int work = 0;
        boolean current = !waiting.isEmpty() && isCurrent();
        while (!waiting.isEmpty() && (current || nowNanos - waiting.peek().deadlineNanos > 0)) {
            CompletableFuture<MarketCatalog> result = waiting.remove().result;
            if (listed && isConnected()) {
                result.complete(this);
            } else {
                result.completeExceptionally(ApiException.noNode());
            }
            work++;
        }
        return work;
    }

    /** Funding moves with every price, so it is passed on only once a second. A session that has given up is replaced. */
    public void onSecond() {
        newFunding.forEach(market -> updates.publish(() -> updateMessage(market)));
        newFunding.clear();
        if (sessions.stream().anyMatch(session -> session.failure() != null)) {
            sessions.forEach(Session::close);
            sessions.clear();
            subscriptions.clear();
            listed = false;
            feed = openFeed();
        }
    }

    private RelayedFeed openFeed() {
        FeedListener listener = new FeedListener();
        RelayedFeed opened = new RelayedFeed(connector, options, listener, listener);
        sessions.add(opened.session());
        return opened;
    }

    private Session sessionWithRoom() {
        for (Session session : sessions) {
            if (subscriptions.values().stream()
                            .filter(other -> other.session == session)
                            .count()
                    < SessionWriter.MAX_SUBSCRIPTIONS) {
                return session;
            }
        }
        Session another = connector.open(options, new SessionListener() {});
        sessions.add(another);
        return another;
    }

    private final class FeedListener implements SessionListener, RelayedFeed.ListingListener {
        @Override
        public void onConnected() {
            LOG.info("connected to the node");
        }

        @Override
        public void onDisconnected(String why) {
            listed = false;
            LOG.warn("lost the node: {}", why);
        }

        @Override
        public void onFailed(SessionException failure) {
            if (listed) {
                LOG.warn("lost the node: {}", failure.getMessage());
            }
        }

        @Override
        public void onListed(int id, String ticker) {
            announced.remove(ticker);
            MarketSubscription earlier = subscriptions.get(ticker);
            if (earlier != null && earlier.id == id) {
                return;
            }
            if (earlier != null) {
                subscriptions.remove(ticker);
                earlier.session.unsubscribe(earlier.market.view());
            }
            subscriptions.put(ticker, new MarketSubscription(id, ticker, sessionWithRoom()));
        }

        @Override
        public void onListEnd() {
            markets.keySet().retainAll(subscriptions.keySet());
            announced.clear();
            listed = true;
        }
    }

    private final class MarketSubscription implements RelayedFeed.GroupListener {
        private final int id;
        private final Session session;
        private final PublicMarket market;

        MarketSubscription(int id, String ticker, Session session) {
            this.id = id;
            this.session = session;
            MarketView view = session.subscribe(ticker, this);
            market = markets.computeIfAbsent(ticker, first -> new PublicMarket(view, json));
            market.relaunch(view);
        }

        @Override
        public void onGroup(MarketView view, boolean snapshot, MessageBuffer events) {
            switch (market.onGroup(snapshot, events)) {
                case TERMS -> updates.publish(() -> updateMessage(market));
                case FUNDING -> newFunding.add(market);
                case NONE -> {}
            }
        }

        /** The node has come back with another history. */
        @Override
        public void onUnknownMarket(MarketView view) {
            subscriptions.remove(view.ticker());
            markets.remove(view.ticker());
            market.onGone();
        }
    }
}
