package io.uncross.engine.store;

/**
 * State that a subject has gained since version 1 of the snapshot. It is stored under its name, and only while there is
 * any, so no other subject's bytes change, and an exchange that uses nothing new writes what an earlier release reads.
 * A released section never changes: more state is one more section.
 */
public interface SnapshotSection {
    String name();

    boolean isEmpty();

    void write(StateWriter out);

    void read(StateReader in);

    /** Whether the release that wrote version 1 had this state too, and left it out. */
    default boolean isOmittedByVersion1() {
        return false;
    }
}
