/**
 * The exchange as a function from commands to events, with a package below for each subject of the rules. Start at
 * {@link io.uncross.engine.Engine}. One thread at a time runs it: in a node, the engine's thread.
 */
package io.uncross.engine;
