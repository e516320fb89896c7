package io.uncross.journal;

import java.util.Arrays;
import java.util.function.Predicate;

/**
 * The formats of a data directory, oldest first, each with the newest of what it may hold. A release that knows a format
 * can replay all that is in a directory of it. So a released row never changes, and whatever is new gets another.
 */
enum StorageFormat {
    V1(1, 0, 1, 1),
    V2(2, 1, 2, 2);

    static final StorageFormat NEWEST = values()[values().length - 1];

    /** What the file {@code format-version} says. */
    final int version;

    /** Of the commands. */
    final int schemaVersion;

    /** Of the rules that the journal begins with, or that a command raises it to. */
    final int rulesVersion;

    /** Of the engine's state in a snapshot. */
    final int stateVersion;

    StorageFormat(int version, int schemaVersion, int rulesVersion, int stateVersion) {
        this.version = version;
        this.schemaVersion = schemaVersion;
        this.rulesVersion = rulesVersion;
        this.stateVersion = stateVersion;
    }

    static StorageFormat oldestThat(Predicate<StorageFormat> isEnough) {
        return Arrays.stream(values())
                .filter(isEnough)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no format holds what this release would store"));
    }
}
