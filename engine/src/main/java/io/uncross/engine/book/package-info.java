/**
 * Orders by price and arrival, and their matching. It knows nothing of markets, accounts or money. Start at {@link
 * io.uncross.engine.book.OrderBook}. It runs on the engine's thread.
 */
package io.uncross.engine.book;
