package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.PipelineCounters;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MetricsTest {
    @TempDir
    Path folder;

    @Test
    void everySeriesOfTheFirstReleaseKeepsItsNameLabelsTypeAndBounds() throws IOException {
        try (TestNode node = new TestNode(folder)) {
            assertThat(MetricSeries.of(node.server().metrics().toText()))
                    .containsAll(MetricSeries.released("released-node-series.txt"))
                    .doesNotHaveDuplicates();
        }
    }

    @Test
    void theValuesAreThoseOfWhatTheNodeDid() throws IOException {
        try (TestNode node = new TestNode(folder)) {
            node.ok("{'op':'end_block'}");
            double before = MetricSeries.value(node.server().metrics().toText(), "requests_total");
            assertThat(TestNode.send(node.operator, "{'op':'end_block'}").ok()).isFalse();
            node.server().close(); // So that no counter moves during the scrape.
            String page = node.server().metrics().toText();
            PipelineCounters pipeline = node.server().pipeline().counters();

            assertThat(MetricSeries.value(page, "requests_total")).isEqualTo(before + 1);
            assertThat(MetricSeries.value(page, "logons_total")).isEqualTo(1);
            assertThat(MetricSeries.value(page, "goodbyes_total{reason=\"shutting_down\"}"))
                    .isEqualTo(1);
            assertThat(page.lines())
                    .filteredOn(line -> line.matches("uncross_refusals_total.* 1\\.0"))
                    .hasSize(1);
            assertThat(MetricSeries.value(page, "commands_total")).isEqualTo((double) pipeline.applied());
            assertThat(MetricSeries.value(page, "journal_force_seconds_count"))
                    .isPositive()
                    .isEqualTo((double) pipeline.forces().count())
                    .isEqualTo(MetricSeries.value(page, "journal_force_seconds_bucket{le=\"17.179869184\"}"));
            assertThat(MetricSeries.value(page, "journal_force_seconds_sum"))
                    .isEqualTo((double) pipeline.forces().totalNanos() / 1e9);
        }
    }
}
