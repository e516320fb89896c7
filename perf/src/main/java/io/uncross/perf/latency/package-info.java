/**
 * Times orders over the network, beside a bare echo and a bare fsync. Start at
 * {@link io.uncross.perf.latency.LatencySuite}. The main thread sends and receives, and whatever answers runs in
 * another process.
 */
package io.uncross.perf.latency;
