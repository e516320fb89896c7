/**
 * Times a start from the journal, and the pause of a snapshot. Start at
 * {@link io.uncross.perf.recovery.RecoverySuite}. The suite runs on the main thread, and each measurement in a JVM of
 * its own.
 */
package io.uncross.perf.recovery;
