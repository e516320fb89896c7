/**
 * Orders, margin, matching and positions in perpetuals, expiry futures and binary options. Start at {@link
 * io.uncross.engine.derivatives.DerivativeOrderHandler}. It runs on the engine's thread.
 */
package io.uncross.engine.derivatives;
