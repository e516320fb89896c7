/**
 * Fixed-point arithmetic, and the bounds that keep it inside 64 bits. Start at {@link
 * io.uncross.engine.math.FixedPoint}. It runs on the engine's thread.
 */
package io.uncross.engine.math;
