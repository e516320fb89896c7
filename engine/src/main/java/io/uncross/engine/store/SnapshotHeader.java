package io.uncross.engine.store;

import io.uncross.protocol.UncrossException;

/**
 * The first eight bytes of the engine's state: the rules in force as an int32, and then the version of the layout,
 * counted from 0. Version 1 is the subjects' first state alone. Version 2 goes on with {@link SnapshotSection}s.
 */
public record SnapshotHeader(int version, int rulesVersion) {
    public static final int FIRST = 1;
    public static final int WITH_SECTIONS = 2;
    public static final int NEWEST = WITH_SECTIONS;

    public static SnapshotHeader of(long bytes) {
        return new SnapshotHeader((int) (bytes >>> Integer.SIZE) + FIRST, (int) bytes);
    }

    public long bytes() {
        return ((long) (version - FIRST) << Integer.SIZE) | rulesVersion;
    }

    public static UncrossException ofLaterRelease(String what) {
        return UncrossException.unusable(
                "the snapshot has " + what + ", which is newer than this release; use the release that wrote it");
    }
}
