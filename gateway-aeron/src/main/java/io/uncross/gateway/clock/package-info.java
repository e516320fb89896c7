/**
 * The time that a node gives its blocks, guarded against a wall clock that leaps. {@link
 * io.uncross.gateway.clock.BoundedClock} runs on the gateway's thread, and any thread may read its metrics.
 */
package io.uncross.gateway.clock;
