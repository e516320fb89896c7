package io.uncross.perf.latency;

/**
 * The messages a second that something took flat out, and its latencies at the main rate. What was not measured is NaN.
 */
record LoadResult(double throughput, LatencyRecorder recorder) {
    static final LoadResult NONE = new LoadResult(Double.NaN, new LatencyRecorder(1, 0));

    double medianMicros() {
        return recorder.medianMicros(LatencyKind.ACK);
    }

    double medianOver(LoadResult floor) {
        return medianMicros() / floor.medianMicros();
    }
}
