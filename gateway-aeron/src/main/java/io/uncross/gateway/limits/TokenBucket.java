package io.uncross.gateway.limits;

/** Limits a rate. The bucket holds one second's worth of tokens, which is the largest burst. */
public final class TokenBucket {
    private static final double NANOS_PER_SECOND = 1e9;

    private final int perSecond;
    private double tokens;
    private long filledNanos;

    public TokenBucket(int perSecond, long nowNanos) {
        this.perSecond = perSecond;
        tokens = perSecond;
        filledNanos = nowNanos;
    }

    public void refill(long nowNanos) {
        tokens = Math.min(perSecond, tokens + (nowNanos - filledNanos) / NANOS_PER_SECOND * perSecond);
        filledNanos = nowNanos;
    }

    public boolean isEmpty() {
        return tokens < 1;
    }

    public void take() {
        tokens--;
    }
}
