package io.uncross.engine.pipeline;

/** Which thread runs the engine. */
interface EnginePlacement {
    void addToThreads();

    /** Called by the gateway's thread when it has published more input. */
    void onInput();

    /** Called by the engine while the output ring is full. */
    void awaitRoom();
}
