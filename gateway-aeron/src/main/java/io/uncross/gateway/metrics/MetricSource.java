package io.uncross.gateway.metrics;

/** A part of the node with metrics of its own. A scrape calls it on another thread, so it reads only counters. */
@FunctionalInterface
public interface MetricSource {
    void addTo(NodeMetrics metrics);
}
