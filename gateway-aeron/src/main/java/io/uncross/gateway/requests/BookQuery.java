package io.uncross.gateway.requests;

import io.uncross.gateway.connection.BacklogLimit;
import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.marketdata.BookReader;
import io.uncross.gateway.session.ClientSession;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;

/** A session's {@code ShowBook}, which is answered from pages and never reaches the engine itself. */
record BookQuery(ClientSession session, long number) implements BookReader {
    @Override
    public ClientConnection connection() {
        return session.connection();
    }

    @Override
    public boolean isWaiting() {
        return true;
    }

    /** It had room when the query was read. */
    @Override
    public boolean hasRoom() {
        return true;
    }

    @Override
    public void onBook(MessageQueue rows, MessageBuffer accepted) {
        MessageQueue answer = new MessageQueue();
        answer.addShared(rows);
        answer.addShared(accepted);
        session.quota().chargeForAnswer(Math.min(answer.size(), BacklogLimit.LARGE_ANSWER_BYTES));
        session.answerQuery(number, answer);
    }
}
