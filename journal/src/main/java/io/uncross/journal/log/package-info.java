/**
 * The lines that a node writes for its operator. Start with {@link io.uncross.journal.log.NodeLog}. Any thread may log,
 * and the thread {@code uncross-log} writes.
 */
package io.uncross.journal.log;
