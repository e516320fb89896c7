package io.uncross.client;

/**
 * Bounds the logons that the sessions of one connector have under way. Each costs its thread some milliseconds, so hundreds
 * at once would all run out of time, and begin again.
 */
final class LogonSlots {
    private static final int SLOTS = 16;

    private int taken;
    private long lastLogonNanos = Long.MIN_VALUE;

    boolean tryTake() {
        boolean free = taken < SLOTS;
        taken += free ? 1 : 0;
        return free;
    }

    void release() {
        taken--;
    }

    void onLoggedOn(long nowNanos) {
        lastLogonNanos = nowNanos;
    }

    /** When a session of the connector last logged on. */
    long lastLogonNanos() {
        return lastLogonNanos;
    }
}
