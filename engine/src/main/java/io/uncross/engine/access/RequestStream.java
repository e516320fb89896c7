package io.uncross.engine.access;

/** One client's numbered requests, over all its connections. */
final class RequestStream {
    static final long IN_SESSION = Long.MAX_VALUE;

    final long id;
    final RegisteredKey key;

    /** The number of the last command that was answered. */
    long lastNumber;

    /** The last sequence that a session of it can have seen. A client that has seen more comes from another history. */
    long lastPosition = IN_SESSION;

    boolean connected;
    boolean cancelOnDisconnect;

    RequestStream(long id, RegisteredKey key) {
        this.id = id;
        this.key = key;
    }
}
