/**
 * Answers questions about orders: the life of one, and a past book with its auction. Start at
 * {@link io.uncross.replay.orders.OrderLife} or {@link io.uncross.replay.orders.PastBook}. It runs on the caller's thread.
 */
package io.uncross.replay.orders;
