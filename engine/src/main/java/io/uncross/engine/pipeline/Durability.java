package io.uncross.engine.pipeline;

/** What an answer waits for. */
public enum Durability {
    /** The command is forced to disk, and survives a loss of power. */
    SYNC,

    /** The command is with the operating system, and survives the death of the process. It is forced soon after. */
    ASYNC
}
