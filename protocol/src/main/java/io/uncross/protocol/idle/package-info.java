/**
 * How the threads of a node and of a client wait for work.
 *
 * <p>Start at {@link io.uncross.protocol.idle.BlockingIdleStrategy}. An instance belongs to the thread that waits.
 */
package io.uncross.protocol.idle;
