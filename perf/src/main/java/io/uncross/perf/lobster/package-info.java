/**
 * Plays a LOBSTER file through a real node, and checks the result. Start at
 * {@link io.uncross.perf.lobster.LobsterRun}. It runs on the main thread, with the node in another process.
 */
package io.uncross.perf.lobster;
