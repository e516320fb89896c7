/**
 * What markets of every kind share, and the life of an order in one. Only the order manager changes a live order.
 * Start at {@link io.uncross.engine.market.OrderManager}. It runs on the engine's thread.
 */
package io.uncross.engine.market;
