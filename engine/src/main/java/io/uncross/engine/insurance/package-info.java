/**
 * The funds that stand behind derivative markets, and their shares. Start at {@link
 * io.uncross.engine.insurance.InsuranceHandler}. It runs on the engine's thread.
 */
package io.uncross.engine.insurance;
