package io.uncross.client;

import java.time.Instant;

/**
 * Where past reports begin. Both bounds apply, and 0 sets none.
 *
 * @param position the last position whose reports the program has, from {@link Report#position} or {@link Session#position}
 * @param time the earliest time of a block, in Unix seconds
 */
public record Since(long position, long time) {
    public Since {
        if (position < 0 || time < 0) {
            throw new IllegalArgumentException(
                    position < 0
                            ? "a position is 0 or more, not " + position
                            : "a time is in 1970 or later, not " + time);
        }
    }

    /** The reports after this position. */
    public static Since position(long position) {
        return new Since(position, 0);
    }

    /** The reports of the blocks of this second and later. */
    public static Since time(Instant time) {
        return new Since(0, time.getEpochSecond());
    }
}
