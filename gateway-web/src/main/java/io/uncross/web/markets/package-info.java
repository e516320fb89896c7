/**
 * Every market as the node's feed shows it, and the messages that subscribers get. Start at {@code MarketCatalog}. The
 * gateway's thread runs it.
 */
package io.uncross.web.markets;
