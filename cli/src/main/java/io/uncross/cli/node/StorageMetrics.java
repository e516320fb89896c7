package io.uncross.cli.node;

import io.uncross.gateway.metrics.MetricSource;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.journal.StorageCounters;

/** The metrics of a node's snapshots and journal files. */
record StorageMetrics(StorageCounters storage) implements MetricSource {
    @Override
    public void addTo(NodeMetrics metrics) {
        metrics.counter("snapshots", "Snapshots stored since the start.", storage.snapshots())
                .counter("snapshot_failures", "Snapshots that could not be stored.", storage.snapshotFailures())
                .gauge(
                        "snapshot_timestamp_seconds",
                        "When the newest snapshot was stored, or 0.",
                        storage.snapshotTimestampSeconds())
                .gauge(
                        "snapshot_duration_seconds",
                        "How long the newest snapshot of this process took, or 0.",
                        storage.snapshotNanos() / 1e9)
                .gauge(
                        "damaged_segments",
                        "Old segments that the start found damaged or missing.",
                        storage.damagedSegments());
    }
}
