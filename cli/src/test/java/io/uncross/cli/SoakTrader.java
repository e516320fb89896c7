package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Connector;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionListener;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;

/**
 * An account that places and cancels orders around one price, and records what it is told. One bot at a time holds its
 * stream: each has a driver of its own, and may be frozen while a standby takes over. One thread uses it.
 */
final class SoakTrader implements AutoCloseable {
    private static final int MAX_UNANSWERED = 50;
    private static final int MAX_LIVE_ORDERS = 20;

    final String name;

    /** Of each bot, until it was frozen. */
    final List<SoakReport> record = new ArrayList<>();

    /** What bots were told after they woke. It may repeat the record, and must not contradict it. */
    final Set<SoakReport> toldAfterWaking = new HashSet<>();

    private final Supplier<SessionOptions> options;
    private final Random random;
    private final Set<Long> liveOrders = new LinkedHashSet<>();
    private final List<Bot> displaced = new ArrayList<>();
    private Bot active;
    private long orders;
    private long answers;
    private int takeovers;

    SoakTrader(String name, Supplier<SessionOptions> options, long seed) {
        this.name = name;
        this.options = options;
        random = new Random(seed);
        active = new Bot(options.get());
    }

    int poll() {
        int work = active.connector.poll();
        if (active.session.failure() != null) {
            throw new AssertionError("the session of " + name + " failed", active.session.failure());
        }
        // A bot that woke before its standby had logged on would be within its rights to carry on.
        if (active.ticket != null) {
            displaced.removeIf(Bot::pollUntilReplaced);
        }
        return work;
    }

    void trade() {
        if (active.ticket == null || active.session.unanswered() >= MAX_UNANSWERED) {
            return;
        }
        if (liveOrders.size() > MAX_LIVE_ORDERS) {
            Long oldest = liveOrders.iterator().next();
            liveOrders.remove(oldest);
            active.expect(active.ticket.cancel(oldest), "");
        } else {
            active.place(random.nextBoolean() ? Side.BUY : Side.SELL, 98 + random.nextInt(5));
        }
    }

    /** Its answer follows all earlier fills, and it causes none. */
    void placeOrderThatCannotTrade() {
        active.place(Side.BUY, 1);
    }

    /** Freezes the bot with orders under way, some of which have left and one of which has not, and starts a standby. */
    void failOver() {
        active.place(Side.BUY, 100);
        active.connector.poll();
        active.place(Side.SELL, 100);
        Bot frozen = active;
        displaced.add(frozen);
        active = new Bot(options.get().resume(frozen.session.stream(), frozen.session.position()));
        takeovers++;
    }

    boolean isIdle() {
        return active.ticket != null && active.session.unanswered() == 0 && displaced.isEmpty();
    }

    boolean hasStandbyTakenOver() {
        return active.ticket != null && displaced.isEmpty();
    }

    long answers() {
        return answers;
    }

    int takeovers() {
        return takeovers;
    }

    int account() {
        return active.session.account();
    }

    long stream() {
        return active.session.stream();
    }

    @Override
    public void close() {
        displaced.forEach(bot -> bot.connector.close());
        active.connector.close();
    }

    private final class Bot implements SessionListener {
        final Connector connector = new Connector();
        final Session session;
        OrderTicket ticket;

        /** The cid of each request that this bot sent and has no answer to; empty for a cancel. */
        private final Map<Long, String> sent = new HashMap<>();

        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private String acceptedCid = "";

        Bot(SessionOptions options) {
            session = connector.open(options, this);
        }

        void place(Side side, int price) {
            String cid = name + "-" + ++orders;
            expect(
                    ticket.side(side)
                            .price(price, 0)
                            .quantity(1 + random.nextInt(3), 0)
                            .cid(cid)
                            .placeLimit(),
                    cid);
        }

        void expect(long request, String cid) {
            assertThat(request).isPositive();
            sent.put(request, cid);
        }

        /** Returns whether it has ended. */
        boolean pollUntilReplaced() {
            connector.poll();
            if (session.failure() == null) {
                return false;
            }
            assertThat(session.failure().reason())
                    .as("a bot of %s: %s", name, session.failure())
                    .contains(GoodbyeReason.REPLACED);
            connector.close();
            return true;
        }

        @Override
        public void onConnected() {
            ticket = new OrderTicket(session, session.account(), 0, 0, MarketKind.SPOT);
        }

        @Override
        public void onReport(long request, DirectBuffer buffer, int offset, int length) {
            SoakReport report = SoakReport.of(request, buffer, offset, length);
            if (report == null) {
                return;
            }
            (this == active ? record : toldAfterWaking).add(report);
            if (report.template() == OrderAcceptedDecoder.TEMPLATE_ID) {
                LiveOrderFieldsDecoder order = new OrderAcceptedDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .order();
                acceptedCid = order.cid();
                if (this == active) {
                    liveOrders.add(order.orderId());
                }
            } else if (report.template() == FillDecoder.TEMPLATE_ID) {
                FillDecoder fill = new FillDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (fill.unfilled().mantissa() == 0) {
                    liveOrders.remove(fill.orderId());
                }
            }
        }

        @Override
        public void onAnswer(long request, ErrorCode error) {
            String cid = sent.remove(request);
            if (cid != null && error == ErrorCode.NONE) {
                assertThat(acceptedCid)
                        .as("the order that request %d of %s placed", request, name)
                        .isEqualTo(cid);
                answers++;
            }
            acceptedCid = "";
        }
    }
}
