package io.uncross.client;

/** Where a client's session stands. The reason is empty while it is connected. */
public record ConnectionState(ConnectionStatus status, String reason) {
    public enum ConnectionStatus {
        /** It is logged on, and has every report so far. */
        CONNECTED,
        /** It is looking for a node. Calls wait, and no report is lost. */
        RECONNECTING,
        /** The program has closed it. */
        CLOSED,
        /** It has given up. A call with no answer may or may not have been applied. */
        FAILED
    }
}
