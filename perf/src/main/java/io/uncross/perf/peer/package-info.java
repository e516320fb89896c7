/**
 * Compares Uncross with exchange-core on the same commands. Start at {@link io.uncross.perf.peer.PeerSuite}. The suite
 * runs on the main thread, and each side in a JVM of its own.
 */
package io.uncross.perf.peer;
