package io.uncross.engine.events;

/**
 * Lends the engine the memory that it writes its events into, so that nothing is copied.
 *
 * <p>An event is one SBE message, and the engine writes every byte of it. It is complete at the next claim, or when
 * the engine returns. One command may cause any number of events.
 *
 * <p>Each event has an audience: the id of the one account that it concerns, 0 for the operator alone, or one of the
 * constants here. The operator may see every event.
 */
public interface EventSink {
    /** The audience of market data and of other facts that anyone may know. */
    int PUBLIC = -1;

    /** The audience of an answer: whoever sent the command or query. */
    int REQUESTER = -2;

    /** No event is longer than this, in bytes with its header. */
    int MAX_EVENT_LENGTH = 2048;

    /** Makes room for the next event, and returns its offset in {@link #bytes()}. */
    int claim(int audience, int length);

    /** The array of the latest claim. */
    byte[] bytes();
}
