/**
 * Price feeds, and who may relay to them. Start at {@link io.uncross.engine.oracle.OracleFeeds}. It runs on the
 * engine's thread.
 */
package io.uncross.engine.oracle;
