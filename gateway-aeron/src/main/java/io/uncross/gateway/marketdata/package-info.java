/**
 * Sends subscribers a snapshot of a market, and then its updates. Start at {@link io.uncross.gateway.marketdata.MarketDataPublisher}. It runs on the gateway thread.
 */
package io.uncross.gateway.marketdata;
