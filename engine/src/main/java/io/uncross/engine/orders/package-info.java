/**
 * Order entry for all kinds of market: routing, the shared checks, cancels and batches. Start at {@link
 * io.uncross.engine.orders.OrderRouter}. It runs on the engine's thread.
 */
package io.uncross.engine.orders;
