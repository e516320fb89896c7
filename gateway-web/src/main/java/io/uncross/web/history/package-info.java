/**
 * The history database that the gateway keeps of a data directory. Start at {@code HistoryService}. One thread of its own writes
 * it and two read it, so that the gateway's thread never waits for a disk.
 */
package io.uncross.web.history;
