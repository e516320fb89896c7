package io.uncross.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatencyHistogramTest {
    @ParameterizedTest(name = "{0} ns goes into bucket {1}")
    @CsvSource({
        "0, 0",
        "1023, 0",
        "1024, 1",
        "2047, 1",
        "2048, 2",
        "17179869183, 24",
        "17179869184, 25",
        "999999999999999, 25"
    })
    void aDurationIsCountedInTheFirstBucketWhoseBoundIsAboveIt(long nanos, int bucket) {
        LatencyHistogram histogram = new LatencyHistogram();
        histogram.record(nanos);
        histogram.record(nanos);

        assertThat(histogram.countIn(bucket)).isEqualTo(2);
        assertThat(histogram.count()).isEqualTo(2);
        assertThat(histogram.totalNanos()).isEqualTo(2 * nanos);
    }
}
