/**
 * What every rule may ask: the current block, the parameters, and the version of the rules. Start at {@link
 * io.uncross.engine.params.Rules}. It runs on the engine's thread.
 */
package io.uncross.engine.params;
