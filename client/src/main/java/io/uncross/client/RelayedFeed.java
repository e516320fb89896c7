package io.uncross.client;

import io.uncross.transport.MessageBuffer;

/**
 * A session with no key, for a gateway that passes market data on: it learns which markets there are, and gives their
 * events as they came. It is public for the web gateway, and is no part of the promised API.
 */
public final class RelayedFeed {
    /** Told of every ticker on each connection, and then of each market that is launched. */
    public interface ListingListener {
        void onListed(int market, String ticker);

        void onListEnd();
    }

    /** Told of each snapshot or update, after the view has taken it in. */
    public interface GroupListener extends MarketListener {
        void onGroup(MarketView market, boolean snapshot, MessageBuffer events);
    }

    private final Session session;

    public RelayedFeed(
            Connector connector, SessionOptions options, SessionListener listener, ListingListener listings) {
        session = connector.open(options, listener);
        session.subscriptions().watchMarkets(listings);
    }

    public Session session() {
        return session;
    }
}
