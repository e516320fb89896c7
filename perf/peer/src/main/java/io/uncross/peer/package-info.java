/**
 * Drives exchange-core for the comparison, on a class path of its own. Start at
 * {@link io.uncross.peer.ExchangeCoreRunner}. The main thread sends the commands, and exchange-core's threads count
 * the results of its pipeline.
 */
package io.uncross.peer;
