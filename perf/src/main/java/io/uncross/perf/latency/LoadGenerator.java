package io.uncross.perf.latency;

/** The sending end of something that answers. Messages are numbered from 0 in each run. */
interface LoadGenerator extends AutoCloseable {
    /** Starts a run, whose answers are recorded there. Nothing of the last run is pending. */
    void start(LatencyRecorder recorder);

    /** False if it cannot take the message now. */
    boolean send(long message);

    /** Sends and receives, and tells how much it did. */
    int poll();

    /** Whether every answer to the messages so far has come. */
    boolean isSettled();

    @Override
    void close();
}
