/**
 * The command being applied, the one way to refuse it, and its answer. Start at {@link
 * io.uncross.engine.command.Refusal}. It runs on the engine's thread.
 */
package io.uncross.engine.command;
