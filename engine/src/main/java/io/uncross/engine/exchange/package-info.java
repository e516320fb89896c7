/**
 * Puts the subjects together: the routes of commands, the steps of a block, queries, snapshots and invariants. Start
 * at {@link io.uncross.engine.exchange.CommandDispatcher}. It runs on the engine's thread.
 */
package io.uncross.engine.exchange;
