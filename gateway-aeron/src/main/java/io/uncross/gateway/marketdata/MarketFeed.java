package io.uncross.gateway.marketdata;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.agrona.DirectBuffer;

/** One market's subscribers. One that falls behind is told of the gap and left out, so it costs bounded memory. */
final class MarketFeed {
    private record Subscriber(ClientConnection connection, int id) {}

    private static final int KEPT_UPDATE_BYTES = 128 * 1024;

    private final int id;
    private final BacklogLimit backlogs;

    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final List<Subscriber> waiting = new ArrayList<>();
    private final List<Subscriber> live = new ArrayList<>();
    private final MessageBuffer update = new MessageBuffer(KEPT_UPDATE_BYTES);
    private long sequence;

    /** Whether its last snapshot was. */
    private boolean large;

    MarketFeed(int id, BacklogLimit backlogs, GatewayLimits limits, GatewayCounters counters) {
        this.id = id;
        this.backlogs = backlogs;
        this.limits = limits;
        this.counters = counters;
    }

    int id() {
        return id;
    }

    void add(ClientConnection connection, int subscription) {
        waiting.add(new Subscriber(connection, subscription));
    }

    void remove(ClientConnection connection, int subscription) {
        Subscriber subscriber = new Subscriber(connection, subscription);
        waiting.remove(subscriber);
        live.remove(subscriber);
    }

    boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    boolean hasRoomForSnapshot(long nowNanos) {
        return waiting.stream().anyMatch(subscriber -> hasRoom(subscriber, nowNanos));
    }

    /** Keeps an event for the next update if anybody follows. Returns whether it is that update's first. */
    boolean addToUpdate(DirectBuffer event, int offset, int length) {
        if (live.isEmpty()) {
            return false;
        }
        boolean first = update.size() == 0;
        update.add(event, offset, length);
        return first;
    }

    void publishUpdate(long height, long time) {
        sequence++;
        for (int i = live.size() - 1; i >= 0; i--) {
            Subscriber subscriber = live.get(i);
            if (subscriber.connection().offerMarketData(update, limits.feedBacklog())) {
                sendEnd(subscriber, false, height, time);
            } else {
                live.remove(i);
                subscriber.connection().writer().marketDataGap(subscriber.id);
                counters.increment(CounterId.FEED_GAPS);
            }
        }
        update.clear();
        counters.increment(CounterId.FEED_UPDATES);
    }

    /** Those who have waited longest come first, since a large snapshot may have room for only a few. */
    void publishSnapshot(MessageQueue snapshot, long height, long time, long nowNanos) {
        large = snapshot.size() > BacklogLimit.LARGE_ANSWER_BYTES;
        for (Iterator<Subscriber> subscribers = waiting.iterator(); subscribers.hasNext(); ) {
            Subscriber subscriber = subscribers.next();
            if (hasRoom(subscriber, nowNanos)) {
                subscriber.connection().sendSnapshot(snapshot);
                sendEnd(subscriber, true, height, time);
                subscribers.remove();
                live.add(subscriber);
                counters.increment(CounterId.FEED_SNAPSHOTS);
            }
        }
    }

    private boolean hasRoom(Subscriber subscriber, long nowNanos) {
        int account = subscriber.connection().account();
        return subscriber.connection().link().backlog() <= limits.feedBacklog() / 2
                && (!large || (backlogs.isWithinShare(account) && backlogs.admitLargeAnswer(account, nowNanos)));
    }

    private void sendEnd(Subscriber subscriber, boolean snapshot, long height, long time) {
        if (subscriber.connection().isOpen()) {

            subscriber.connection().writer().marketDataEnd(subscriber.id, snapshot, sequence, height, time);
        }
    }
}
