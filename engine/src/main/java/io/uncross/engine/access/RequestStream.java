package io.uncross.engine.access;

/** One client's numbered requests, over all its connections. */
final class RequestStream {
    final long id;
    final RegisteredKey key;

    /** The number of the last command that was answered. */
    long lastNumber;

    boolean connected;
    boolean cancelOnDisconnect;

    RequestStream(long id, RegisteredKey key) {
        this.id = id;
        this.key = key;
    }
}
