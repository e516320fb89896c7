package io.uncross.gateway.cluster;

import io.aeron.archive.Archive;
import io.aeron.driver.MediaDriver;
import java.util.function.Consumer;
import org.agrona.BitUtil;
import org.agrona.SystemUtil;

/**
 * The sizes of a member's log. A log that exists keeps the term and segment lengths that it began with.
 *
 * @param termLength half of this may be on its way to the followers
 * @param segmentLength the log is stored, and pruned, in files of this length
 * @param snapshotBytes so much log is a reason for a cluster snapshot, since queries fill the log and not the journal
 * @param retainedBytes how much of the log is kept for a member that is away
 * @param driverSetup has the last word on the driver's settings, as a test of a faulty network needs
 */
record LogOptions(
        int termLength,
        int segmentLength,
        long snapshotBytes,
        long retainedBytes,
        Consumer<MediaDriver.Context> driverSetup) {
    /** A message may take an eighth of a term, and the longest command has to fit. */
    static final int MIN_TERM_LENGTH = 4 << 20;

    private static final int MAX_TERM_LENGTH = 64 << 20;
    private static final int TERM_BYTES_PER_SESSION = 16 << 10;
    private static final int SEGMENT_LENGTH = 64 << 20;
    private static final long RETAINED_BYTES = 8L << 30;

    private static final long SNAPSHOT_BYTES = 1L << 30;

    /** For a gateway that admits so many traders' sessions. Aeron's own property can choose the segments' length. */
    static LogOptions forSessions(int sessions) {
        long wanted = Math.max(MIN_TERM_LENGTH, Math.min(MAX_TERM_LENGTH, (long) sessions * TERM_BYTES_PER_SESSION));
        return new LogOptions(
                BitUtil.findNextPositivePowerOfTwo((int) wanted),
                SystemUtil.getSizeAsInt(Archive.Configuration.SEGMENT_FILE_LENGTH_PROP_NAME, SEGMENT_LENGTH),
                SNAPSHOT_BYTES,
                RETAINED_BYTES,
                driver -> {});
    }
}
