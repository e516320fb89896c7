/**
 * Measures how fast the history database is written. Start at {@link io.uncross.perf.history.HistoryThroughput}. It
 * runs on the caller's thread.
 */
package io.uncross.perf.history;
