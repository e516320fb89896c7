/**
 * What stands between leverage and loss: relayed prices, funding, liquidation, and the ways in which a market ends.
 * Start at {@link io.uncross.engine.risk.LiquidationHandler}. It runs on the engine's thread.
 */
package io.uncross.engine.risk;
