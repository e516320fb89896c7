package io.uncross.journal;

import io.uncross.engine.Engine;

/**
 * How a data directory is kept.
 *
 * @param segmentBytes the size at which the journal goes on in a new segment
 * @param snapshotBytes how much journal is written from one snapshot to the next
 * @param rulesVersion the rules of a new exchange; a directory that holds a command keeps its own
 */
public record StorageSettings(long segmentBytes, long snapshotBytes, int rulesVersion) {
    private static final long MEBIBYTE = 1 << 20;

    /** More could hold more records than Chronicle's index is made for. */
    private static final long MAX_SEGMENT_BYTES = 1024 * MEBIBYTE;

    public static final StorageSettings DEFAULT = new StorageSettings(256 * MEBIBYTE, 1024 * MEBIBYTE);

    public StorageSettings {
        if (segmentBytes <= 0 || segmentBytes > MAX_SEGMENT_BYTES) {
            throw new IllegalArgumentException("a segment must have from 1 byte to 1 GiB, not " + segmentBytes);
        }
        if (snapshotBytes <= 0) {
            throw new IllegalArgumentException("the bytes between snapshots must be positive, not " + snapshotBytes);
        }
        if (rulesVersion < 1 || rulesVersion > Engine.RULES_VERSION) {
            throw new IllegalArgumentException(
                    "the rules version must be from 1 to " + Engine.RULES_VERSION + ", not " + rulesVersion);
        }
    }

    /** With the newest rules. */
    public StorageSettings(long segmentBytes, long snapshotBytes) {
        this(segmentBytes, snapshotBytes, Engine.RULES_VERSION);
    }

    public StorageSettings withRulesVersion(int version) {
        return new StorageSettings(segmentBytes, snapshotBytes, version);
    }

    public StorageSettings withSnapshotBytes(long bytes) {
        return new StorageSettings(segmentBytes, bytes, rulesVersion);
    }
}
