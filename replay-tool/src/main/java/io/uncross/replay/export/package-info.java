/**
 * Writes a journal as commands, events, trades or an account's statement. Start at
 * {@link io.uncross.replay.export.JournalExport}, or at {@link io.uncross.replay.export.TradeTable} for the tables. It
 * runs on the caller's thread.
 */
package io.uncross.replay.export;
