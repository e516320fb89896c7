package io.uncross.gateway.marketdata;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.MessageQueue;

/** A subscriber or a query that waits for a whole book. */
public interface BookReader {
    ClientConnection connection();

    /** False once it has no use for the book. */
    boolean isWaiting();

    /** Whether it has read enough of what it was sent before. */
    boolean hasRoom();

    /**
     * Takes the book as it is after the last command that was released.
     *
     * @param rows the market's terms and prices, and then the levels
     * @param accepted the event that ends the answer to a query
     */
    void onBook(MessageQueue rows, MessageBuffer accepted);
}
