/**
 * What stands between leverage and loss: relayed prices, funding, liquidation, and the ways in which a market ends.
 * Start at {@link io.uncross.engine.risk.LiquidationHandler} or {@link io.uncross.engine.risk.AutoLiquidation}. It runs on the engine's thread.
 */
package io.uncross.engine.risk;
