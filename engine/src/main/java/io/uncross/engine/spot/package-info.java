/**
 * Orders and their settlement in spot markets. Start at {@link io.uncross.engine.spot.SpotOrderHandler}. It runs on
 * the engine's thread.
 */
package io.uncross.engine.spot;
