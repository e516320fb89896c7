/**
 * What the benchmarks share: child processes, temporary files and the report. Start at
 * {@link io.uncross.perf.harness.BenchmarkReport}. It runs on the main thread, but for the shutdown hook of
 * {@link io.uncross.perf.harness.TempWorkspace}.
 */
package io.uncross.perf.harness;
