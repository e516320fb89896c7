package io.uncross.engine.pipeline;

/**
 * How the stages share threads. In each layout one more thread forces the journal, and sleeps in between. Unless the
 * journal has a thread of its own, that one also appends if answers wait for it, and otherwise the gateway does.
 */
public enum ThreadLayout {
    /** The gateway and the engine share one busy thread. */
    SHARED,

    /** The same, but the engine moves to a second thread for as long as it has a backlog. */
    ADAPTIVE,

    /** The gateway and the engine have a thread each. */
    SPLIT,

    /** The gateway, the engine and the journal have a thread each. */
    DEDICATED;

    /** The layout that leaves two cores to the disk, the kernel and other processes, where there are that many. */
    public static ThreadLayout fitting(int cores) {
        if (cores >= 6) {
            return DEDICATED;
        }
        if (cores >= 4) {
            return SPLIT;
        }
        return cores >= 2 ? ADAPTIVE : SHARED;
    }
}
