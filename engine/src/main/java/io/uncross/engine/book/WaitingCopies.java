package io.uncross.engine.book;

import org.jspecify.annotations.Nullable;

/** The copies that a {@link SideSnapshot} will write at one place of its side: a linked list, which joins another at once. */
final class WaitingCopies {
    private static final class Link {
        final Runnable write;

        @Nullable
        Link next;

        Link(Runnable write) {
            this.write = write;
        }
    }

    private @Nullable Link first;
    private @Nullable Link last;
    private boolean endsWithOwn;

    /** Whether the order at this place has been copied too. That stays true once the copy is written. */
    boolean endsWithOwn() {
        return endsWithOwn;
    }

    void endWithOwn(Runnable copy) {
        Link link = new Link(copy);
        if (last == null) {
            first = link;
        } else {
            last.next = link;
        }
        last = link;
        endsWithOwn = true;
    }

    /** Takes over the copies that waited in front of the previous order. */
    void prepend(WaitingCopies earlier) {
        if (earlier.last != null) {
            earlier.last.next = first;
            first = earlier.first;
            last = last == null ? earlier.last : last;
        }
    }

    /** Returns false if there is none. */
    boolean writeFirst() {
        Link link = first;
        if (link == null) {
            return false;
        }
        first = link.next;
        last = first == null ? null : last;
        link.write.run();
        return true;
    }
}
