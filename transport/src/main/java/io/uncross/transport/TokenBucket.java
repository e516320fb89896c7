package io.uncross.transport;

/** Limits a rate. What the bucket holds is the largest burst. Taking more than it has leaves a debt. */
public final class TokenBucket {
    private static final double NANOS_PER_SECOND = 1e9;

    private final int perSecond;
    private final int capacity;
    private double tokens;
    private long filledNanos;

    /** It holds one second's worth. */
    public TokenBucket(int perSecond, long nowNanos) {
        this(perSecond, perSecond, nowNanos);
    }

    public TokenBucket(int perSecond, int capacity, long nowNanos) {
        this.perSecond = perSecond;
        this.capacity = capacity;
        tokens = capacity;
        filledNanos = nowNanos;
    }

    public void refill(long nowNanos) {
        tokens = Math.min(capacity, tokens + (nowNanos - filledNanos) / NANOS_PER_SECOND * perSecond);
        filledNanos = nowNanos;
    }

    public boolean isEmpty() {
        return !hasMoreThan(0);
    }

    public boolean hasMoreThan(long count) {
        return tokens >= count + 1;
    }

    public void take() {
        tokens--;
    }

    public void take(long count) {
        tokens -= (double) count;
    }

    /** Refills it, and takes a token if there is one. */
    public boolean tryTake(long nowNanos) {
        refill(nowNanos);
        boolean has = !isEmpty();
        if (has) {
            take();
        }
        return has;
    }

    public void give(long count) {
        tokens = Math.min(capacity, tokens + (double) count);
    }
}
