package io.uncross.replay.report;

import java.util.ArrayList;
import java.util.List;

/** Values over time, in bounded memory: when the buckets run out, they become twice as long. For drawing only. */
public final class TimeSeries {
    /** The values from one start time until the next bucket's. */
    public record Bucket(long start, double low, double high, double last, double sum, long count) {
        Bucket then(Bucket later) {
            return new Bucket(
                    start,
                    Math.min(low, later.low),
                    Math.max(high, later.high),
                    later.last,
                    sum + later.sum,
                    count + later.count);
        }

        Bucket startingAt(long time) {
            return new Bucket(time, low, high, last, sum, count);
        }
    }

    private static final int MAX_BUCKETS = 512;

    private List<Bucket> buckets = new ArrayList<>();
    private long seconds = 1;

    /** Times never decrease. */
    void add(long time, double value) {
        append(buckets, new Bucket(time, value, value, value, value, 1), seconds);
        while (buckets.size() > MAX_BUCKETS) {
            seconds *= 2;
            buckets = by(seconds);
        }
    }

    public boolean isEmpty() {
        return buckets.isEmpty();
    }

    /** In buckets of so many seconds: a power of two, and no less than the series has come to. */
    public List<Bucket> by(long bucketSeconds) {
        List<Bucket> merged = new ArrayList<>();
        buckets.forEach(bucket -> append(merged, bucket, bucketSeconds));
        return merged;
    }

    private static void append(List<Bucket> list, Bucket bucket, long bucketSeconds) {
        long start = bucket.start - bucket.start % bucketSeconds;
        int last = list.size() - 1;
        if (last >= 0 && list.get(last).start == start) {
            list.set(last, list.get(last).then(bucket));
        } else {
            list.add(bucket.startingAt(start));
        }
    }
}
