package io.uncross.engine.pipeline;

/** How the stages share threads. In each layout one more thread forces the journal, and sleeps in between. */
public enum ThreadLayout {
    /** One busy thread does everything. */
    SHARED,

    /** The engine has a thread, and the edge appends to the journal. */
    SPLIT,

    /** The edge, the engine and the journal have a thread each. */
    DEDICATED;

    /** The layout that leaves two cores to the disk, the kernel and other processes, where there are that many. */
    public static ThreadLayout fitting(int cores) {
        if (cores >= 6) {
            return DEDICATED;
        }
        return cores >= 4 ? SPLIT : SHARED;
    }
}
