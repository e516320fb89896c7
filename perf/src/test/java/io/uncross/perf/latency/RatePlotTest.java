package io.uncross.perf.latency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;

class RatePlotTest {
    @Test
    void eachDurabilityHasACurveOfMediansAndOneOfTailsOnLogarithmicAxes() throws Exception {
        String svg = RatePlot.render(List.of(
                point("async", 1000, 10, 100), point("async", 10_000, 100, 999), point("sync", 1000, 100, 100)));

        NodeList curves = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)))
                .getElementsByTagName("polyline");
        assertThat(IntStream.range(0, curves.getLength())
                        .mapToObj(i -> curves.item(i)
                                .getAttributes()
                                .getNamedItem("points")
                                .getNodeValue()
                                .replaceAll("\\.\\d", "")))
                .containsExactly("64,348 640,198", "64,198 640,48", "64,198", "64,198");
        assertThat(svg).contains(">10,000<", ">1 ms<", ">sync p99<").doesNotContain(">10 ms<");
    }

    private static LatencyDistribution point(String name, int rate, int medianMicros, int tailMicros) {
        Histogram nanos = LatencyRecorder.newHistogram();
        nanos.recordValueWithCount(medianMicros * 999L, 90);
        nanos.recordValueWithCount(tailMicros * 999L, 10);
        return new LatencyDistribution(name, rate, nanos);
    }
}
