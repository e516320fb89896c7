package io.uncross.protocol.idle;

/** Blocks one thread until it may have work. */
public interface Waiter {
    /** Returns when the time is up, on a wake-up, or when input comes that this waiter can see; and now and then sooner. */
    void await(long nanos);

    /** Ends the wait that is under way, or else the next. Any thread may call it, and it is cheap while nobody waits. */
    void wake();
}
