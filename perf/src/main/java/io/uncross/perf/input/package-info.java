/**
 * Reads the tables that users give to the benchmarks. Start at {@link io.uncross.perf.input.DelimitedReader}. It runs
 * on the caller's thread.
 */
package io.uncross.perf.input;
