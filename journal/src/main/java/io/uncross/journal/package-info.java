/**
 * The data directory: the journal, snapshots and recovery. Start at {@link io.uncross.journal.DataDirectory} to write,
 * and at {@link io.uncross.journal.History} to read. The pipeline's stages append and force, the engine's thread
 * copies a snapshot, and the thread uncross-snapshot stores it. Recovery and reading run on the caller's thread.
 */
package io.uncross.journal;
