/**
 * How state is written to a snapshot, and read back. Start at {@link io.uncross.engine.store.SnapshotSection}. It runs
 * on the engine's thread.
 */
package io.uncross.engine.store;
