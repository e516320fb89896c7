package io.uncross.gateway.marketdata;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.BlockEndedDecoder;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketSettledDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.transport.MessageQueue;
import io.uncross.transport.SessionWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Publishes market data. The gateway keeps no books: a snapshot is the engine's answer to a query, which takes its place in the
 * same stream as the updates and so cannot disagree with them.
 */
public final class MarketDataPublisher {
    /** The pause after a snapshot, by its size. It keeps subscribers from taking over a few percent of the engine. */
    private static final long PAUSE_NANOS_PER_BYTE = 50;

    /** Each snapshot is a query, which a cluster writes to its log. */
    private static final long LEAST_PAUSE_NANOS = 200_000;

    private final InputEncoder inputs;
    private final BacklogLimit backlogs;
    private final LimitCounter subscriptionLimit;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final Int2ObjectHashMap<MarketFeed> markets = new Int2ObjectHashMap<>();
    private final Map<String, MarketFeed> byTicker = new HashMap<>();
    private final Map<ClientConnection, Int2ObjectHashMap<MarketFeed>> subscriptions = new HashMap<>();
    private final List<MarketFeed> changed = new ArrayList<>();
    private final Set<MarketFeed> awaitingSnapshot = new LinkedHashSet<>();
    private final HaltLog halts = new HaltLog();
    private final MessageQueue snapshot = new MessageQueue();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BlockBeganDecoder block = new BlockBeganDecoder();
    /** The market whose snapshot is arriving, row by row. */
    private int snapshotMarketId;

    private boolean snapshotRequested;
    private long nextSnapshotNanos;
    private long height;
    private long time;

    public MarketDataPublisher(
            InputEncoder inputs, BacklogLimit backlogs, GatewayLimits limits, GatewayCounters counters) {
        this.backlogs = backlogs;
        subscriptionLimit = counters.limit("subscriptions");
        this.inputs = inputs;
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
        Int2ObjectHashMap<MarketFeed> own = subscriptions.computeIfAbsent(connection, key -> new Int2ObjectHashMap<>());
        if (id >= SessionWriter.MAX_SUBSCRIPTIONS
                || Collections.frequency(own.values(), market) >= SessionWriter.MAX_SUBSCRIPTIONS_PER_MARKET) {
            subscriptionLimit.onReachedBy(connection);
            return false;
        }
        own.put(id, market);
        connection.setSubscriptions(own.size());
        market.add(connection, id);
        awaitingSnapshot.add(market);
        return true;
    }

    public void unsubscribe(ClientConnection connection, int id) {
        Int2ObjectHashMap<MarketFeed> own = subscriptions.get(connection);
        MarketFeed market = own == null ? null : own.remove(id);
        if (own != null && market != null) {
            connection.setSubscriptions(own.size());
            market.remove(connection, id);
        }
    }

    public void unsubscribeAll(ClientConnection connection) {
        Int2ObjectHashMap<MarketFeed> own = subscriptions.remove(connection);
        if (own != null) {
            own.forEachInt((id, market) -> market.remove(connection, id));
        }
    }

    /** Asks the engine for the next snapshot that is due. */
    public void poll(long nowNanos) {
        if (snapshotRequested || awaitingSnapshot.isEmpty() || nowNanos < nextSnapshotNanos) {
            return;
        }
        awaitingSnapshot.removeIf(market -> !market.hasWaiting());
        for (MarketFeed market : awaitingSnapshot) {
            if (market.hasRoomForSnapshot(nowNanos)) {
                snapshotRequested = inputs.showBook(market.id());
                return;
            }
        }
    }

    /** A query may be lost with the leadership. */
    public void onLeadershipLost() {
        snapshotRequested = false;
    }

    /** Takes a market from a {@code MarketUpdate}. A ticker that is used again means the later market. */
    public void registerMarket(DirectBuffer buffer, int offset) {
        MarketUpdateDecoder update = new MarketUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
        halts.onMarket(update);
        MarketFeed market = markets.computeIfAbsent(update.id(), id -> new MarketFeed(id, backlogs, limits, counters));
        byTicker.merge(update.ticker(), market, (old, other) -> old.id() > other.id() ? old : other);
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
            case BookLevelDecoder.TEMPLATE_ID,
                    TradeDecoder.TEMPLATE_ID,
                    MarkPriceDecoder.TEMPLATE_ID,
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
            changed.get(i).publishUpdate(height, time);
        }
        changed.clear();
    }

    /** The engine has come to a {@code ShowBook} that this asked for. */
    public void onSnapshotBegin(DirectBuffer query, int offset) {
        snapshotMarketId =
                new ShowBookDecoder().wrapAndApplyHeader(query, offset, header).market();
    }

    public void onSnapshotRow(DirectBuffer buffer, int offset, int length) {
        snapshot.add(buffer, offset, length);
    }

    public void onSnapshotEnd(long nowNanos) {
        MarketFeed market = markets.get(snapshotMarketId);
        if (market != null) {
            market.publishSnapshot(snapshot, height, time, nowNanos);
            // To the back of the queue, so that one market's subscribers cannot starve another's.
            if (awaitingSnapshot.remove(market) && market.hasWaiting()) {
                awaitingSnapshot.add(market);
            }
        }
        snapshotRequested = false;
        nextSnapshotNanos = nowNanos + LEAST_PAUSE_NANOS + snapshot.size() * PAUSE_NANOS_PER_BYTE;
        snapshot.clear();
    }

    /** Each event of a market starts with the market's id. */
    private void addToUpdate(DirectBuffer buffer, int offset, int length) {
        MarketFeed market = markets.get(buffer.getInt(offset + MessageHeaderDecoder.ENCODED_LENGTH, LITTLE_ENDIAN));
        if (market != null && market.addToUpdate(buffer, offset, length)) {
            changed.add(market);
        }
    }
}
