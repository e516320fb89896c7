/**
 * What the operator sets for one market: its trading mode, with the call and the reopening auction, and its limits. Start
 * at {@link io.uncross.engine.controls.TradingModes}. It runs on the engine's thread.
 */
package io.uncross.engine.controls;
