package io.uncross.replay.whatif;

import org.agrona.collections.Long2LongHashMap;

/** Pairs the ids that live orders or pending proposals have in the actual flow with those that they have in the changed one. */
final class IdPairs {
    /** Names nothing in either flow. */
    private static final long NONE = Long.MAX_VALUE;

    private final Long2LongHashMap changedByActual = new Long2LongHashMap(NONE);
    private final Long2LongHashMap actualByChanged = new Long2LongHashMap(NONE);

    /** An id that names nothing by its form stays as it is. */
    long toChanged(long actual) {
        return actual <= 0 ? actual : changedByActual.get(actual);
    }

    void pair(long actual, long changed) {
        changedByActual.put(actual, changed);
        actualByChanged.put(changed, actual);
    }

    void renumberActual(long from, long to) {
        long changed = changedByActual.remove(from);
        if (changed != NONE) {
            pair(to, changed);
        }
    }

    void renumberChanged(long from, long to) {
        long actual = actualByChanged.remove(from);
        if (actual != NONE) {
            pair(actual, to);
        }
    }

    /** A pair lasts as long as its part in the changed flow, so that there are no more pairs than live orders. */
    void removeChanged(long changed) {
        changedByActual.remove(actualByChanged.remove(changed));
    }
}
