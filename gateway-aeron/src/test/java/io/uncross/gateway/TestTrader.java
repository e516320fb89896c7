package io.uncross.gateway;

import io.uncross.client.Connector;
import io.uncross.client.OrderTicket;
import io.uncross.client.Session;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.Side;

/** A polled session that trades one lot at a time in the test market. */
final class TestTrader {
    final RecordingListener heard = new RecordingListener();
    final Session session;
    final OrderTicket ticket;

    private final Connector connector;

    TestTrader(Connector connector, SessionOptions options) {
        this.connector = connector;
        session = connector.open(options, heard);
        TestNode.await(connector::poll, session::isConnected);
        ticket = new OrderTicket(session, session.account(), 0, TestNode.MARKET_ID, MarketKind.SPOT).quantity(1, 0);
    }

    /** Offers orders at prices that go up from the first in steps, all in cents. */
    void offer(Side side, int count, long firstCents, long stepCents) {
        for (int i = 0; i < count; i++) {
            ticket.side(side).price(firstCents + i * stepCents, 2);
            TestNode.await(connector::poll, () -> ticket.placeLimit() != Session.FULL);
        }
    }

    void place(Side side, int count, long firstCents, long stepCents) {
        offer(side, count, firstCents, stepCents);
        awaitAnswers();
    }

    void awaitAnswers() {
        TestNode.await(connector::poll, () -> session.unanswered() == 0);
    }
}
