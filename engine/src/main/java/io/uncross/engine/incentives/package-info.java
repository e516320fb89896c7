/**
 * Fees, and all that bears on them: stake, discounts and trading rewards. Start at {@link
 * io.uncross.engine.incentives.Fees}. It runs on the engine's thread.
 */
package io.uncross.engine.incentives;
