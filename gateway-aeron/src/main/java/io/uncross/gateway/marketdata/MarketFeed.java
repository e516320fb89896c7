package io.uncross.gateway.marketdata;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;

/** One market's subscribers. One that falls behind is told of the gap and left out, so it costs bounded memory. */
final class MarketFeed {
    private static final int KEPT_UPDATE_BYTES = 128 * 1024;

    /** It waits for its snapshot, and then follows the updates. */
    final class Subscriber implements BookReader {
        private final ClientConnection connection;
        private final int subscription;
        private boolean waiting = true;

        Subscriber(ClientConnection connection, int subscription) {
            this.connection = connection;
            this.subscription = subscription;
        }

        int market() {
            return id;
        }

        void cancel() {
            waiting = false;
            live.remove(this);
        }

        @Override
        public ClientConnection connection() {
            return connection;
        }

        @Override
        public boolean isWaiting() {
            return waiting;
        }

        @Override
        public boolean hasRoom() {
            return connection.unsent() <= limits.feedBacklog() / 2;
        }

        @Override
        public void onBook(MessageQueue rows, MessageBuffer accepted) {
            waiting = false;
            connection.sendSnapshot(rows);
            sendEnd(true);
            live.add(this);
            counters.increment(CounterId.FEED_SNAPSHOTS);
        }

        private void sendEnd(boolean snapshot) {
            if (connection.isOpen()) {
                connection
                        .writer()
                        .marketDataEnd(subscription, snapshot, sequence, height.getAsLong(), time.getAsLong());
            }
        }
    }

    private final int id;
    private final LongSupplier height;
    private final LongSupplier time;
    private final GatewayLimits limits;
    private final GatewayCounters counters;
    private final List<Subscriber> live = new ArrayList<>();
    private final MessageBuffer update = new MessageBuffer(KEPT_UPDATE_BYTES);
    private long sequence;

    /** The height and the time are those of the latest block. */
    MarketFeed(int id, LongSupplier height, LongSupplier time, GatewayLimits limits, GatewayCounters counters) {
        this.id = id;
        this.height = height;
        this.time = time;
        this.limits = limits;
        this.counters = counters;
    }

    int id() {
        return id;
    }

    Subscriber newSubscriber(ClientConnection connection, int subscription) {
        return new Subscriber(connection, subscription);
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

    void publishUpdate() {
        sequence++;
        for (int i = live.size() - 1; i >= 0; i--) {
            Subscriber subscriber = live.get(i);
            if (subscriber.connection.offerMarketData(update, limits.feedBacklog())) {
                subscriber.sendEnd(false);
            } else {
                live.remove(i);
                subscriber.connection.writer().marketDataGap(subscriber.subscription);
                counters.increment(CounterId.FEED_GAPS);
            }
        }
        update.clear();
        counters.increment(CounterId.FEED_UPDATES);
    }
}
