package io.uncross.engine.access;

/** One client's numbered requests, over all its connections. */
final class Stream {
    final long id;
    final Key key;

    /** The number of the last command that was answered. */
    long lastNumber;

    boolean connected;
    boolean cancelOnDisconnect;

    Stream(long id, Key key) {
        this.id = id;
        this.key = key;
    }
}
