/**
 * Counts what a node does, and serves that to Prometheus. Start at {@link io.uncross.gateway.metrics.NodeMetrics}. The gateway thread writes the counters, and the {@code uncross-metrics} threads read them.
 */
package io.uncross.gateway.metrics;
