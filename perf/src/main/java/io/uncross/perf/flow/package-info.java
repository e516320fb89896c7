/**
 * The commands that the benchmarks send: a seeded flow, or a recorded one. Start at
 * {@link io.uncross.perf.flow.MarketMakerFlow}. It runs on the caller's thread.
 */
package io.uncross.perf.flow;
