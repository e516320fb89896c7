package io.uncross.engine.market;

import static java.util.Objects.requireNonNull;

/** A merge sort, by id, of the list of a market account's orders. It follows and sets only the links to the next. */
final class ArrivalSort {
    private ArrivalSort() {}

    /** Sorts the list that starts with this order and has this many, and returns its new start. */
    static WorkingOrder sort(WorkingOrder first, int count) {
        if (count == 1) {
            first.nextOfAccount = null;
            return first;
        }
        WorkingOrder middle = first;
        for (int i = 0; i < count / 2; i++) {
            middle = requireNonNull(middle.nextOfAccount);
        }
        return merge(sort(first, count / 2), sort(middle, count - count / 2));
    }

    private static WorkingOrder merge(WorkingOrder one, WorkingOrder other) {
        WorkingOrder first = one.id() < other.id() ? one : other;
        WorkingOrder waiting = first == one ? other : one;
        WorkingOrder last = first;
        for (WorkingOrder next = last.nextOfAccount; next != null; next = last.nextOfAccount) {
            if (waiting.id() < next.id()) {
                last.nextOfAccount = waiting;
                last = waiting;
                waiting = next;
            } else {
                last = next;
            }
        }
        last.nextOfAccount = waiting;
        return first;
    }
}
