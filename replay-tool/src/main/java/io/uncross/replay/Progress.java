package io.uncross.replay;

/** Hears now and then how far a replay has come. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (sequence, total) -> {};

    void update(long sequence, long total);

    /** Called for every command, and passes on few. */
    default void step(long sequence, long total) {
        if (sequence % 1024 == 0) {
            update(sequence, total);
        }
    }
}
