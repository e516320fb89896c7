package io.uncross.engine.incentives;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Each account's recent activity, in buckets of time that roll. */
final class ActivityBuckets {
    record ActivityBucket(long start, AccountTotals activity) {}

    /** Those that hold anything, oldest first. */
    final List<ActivityBucket> existing = new ArrayList<>();

    /** The start of the current bucket. */
    long current;

    boolean firstCycleOver;

    /** How many amounts the buckets hold together. */
    private long amounts;

    /** Activity that waits for the end of its round, so that it does not affect that round's tiers. */
    private final LongArrayList pending = new LongArrayList();

    private final FixedPoint scratch = new FixedPoint();

    void restart(long now) {
        existing.clear();
        amounts = 0;
        current = now;
        firstCycleOver = false;
    }

    void addLater(int account, FixedPoint activity) {
        pending.add(account);
        pending.add(activity.floor());
        pending.add(activity.fraction());
    }

    void addPending() {
        if (pending.isEmpty()) {
            return;
        }
        if (existing.isEmpty() || existing.get(existing.size() - 1).start != current) {
            existing.add(new ActivityBucket(current, new AccountTotals()));
        }
        AccountTotals activity = existing.get(existing.size() - 1).activity;
        amounts -= activity.size();
        while (!pending.isEmpty()) {
            long fraction = pending.removeAtIndex(pending.size() - 1);
            long units = pending.removeAtIndex(pending.size() - 1);
            activity.add((int) pending.removeAtIndex(pending.size() - 1), scratch.set(units, fraction));
        }
        amounts += activity.size();
    }

    FixedPoint totalOf(FixedPoint target, int account) {
        target.set(0);
        for (int i = 0; i < existing.size(); i++) {
            target.add(existing.get(i).activity.amountOf(scratch, account));
        }
        return target;
    }

    /** Moves on by one bucket if it is time, and returns the activity that this prunes, if any. */
    @Nullable
    AccountTotals roll(long now, DiscountSchedule schedule) {
        if (now < current + schedule.bucketDuration()) {
            return null;
        }
        current += schedule.bucketDuration();
        if (existing.isEmpty() || existing.get(0).start >= now - schedule.bucketCount() * schedule.bucketDuration()) {
            return null;
        }
        firstCycleOver = true;
        amounts -= existing.get(0).activity.size();
        return existing.remove(0).activity;
    }

    long heapBytes() {
        return amounts * HeapCost.AMOUNT_OF_ACCOUNT;
    }

    void write(StateWriter out) {
        out.putLong(current)
                .putBoolean(firstCycleOver)
                .putAll(existing, bucket -> bucket.activity.write(out.putLong(bucket.start)));
    }

    void read(StateReader in) {
        current = in.getLong();
        firstCycleOver = in.getBoolean();
        in.forEach(() -> existing.add(new ActivityBucket(in.getLong(), AccountTotals.read(in))));
        amounts = existing.stream().mapToLong(bucket -> bucket.activity.size()).sum();
    }
}
