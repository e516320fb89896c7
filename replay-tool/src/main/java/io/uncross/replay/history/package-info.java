/**
 * Keeps a journal's past in an SQLite database, and reads it in pages. Start at
 * {@link io.uncross.replay.history.HistoryFollower}, which writes on the caller's thread, or at
 * {@link io.uncross.replay.history.HistoryReader}, which any thread may call.
 */
package io.uncross.replay.history;
