package io.uncross.gateway.cluster;

import io.aeron.archive.client.ArchiveException;
import io.aeron.logbuffer.FrameDescriptor;
import io.uncross.journal.log.NodeLog;
import java.io.File;
import java.nio.MappedByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.BitUtil;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A crash can leave the archive's last frame half written. It never counted towards a majority, yet the archive will
 * not start on it, and its repair tool needs the JVM to open another package.
 */
final class TornFrameRepair {
    private static final Pattern ARCHIVE_ERROR = Pattern.compile("incomplete last fragment .*? in file: (.*)");

    private TornFrameRepair() {}

    /** Erases the frame that the archive's error names. Returns false if the error is about something else. */
    static boolean erase(ArchiveException error) {
        Matcher match = ARCHIVE_ERROR.matcher(String.valueOf(error.getMessage()));
        if (!match.find()) {
            return false;
        }
        MappedByteBuffer mapped = IoUtil.mapExistingFile(new File(match.group(1)), "a segment of the log");
        try {
            UnsafeBuffer segment = new UnsafeBuffer(mapped);
            // A log that began at a cluster snapshot has nothing before that.
            int end = 0;
            while (end < segment.capacity() && FrameDescriptor.frameLength(segment, end) == 0) {
                end += FrameDescriptor.FRAME_ALIGNMENT;
            }
            int last = end;
            while (end < segment.capacity() && FrameDescriptor.frameLength(segment, end) > 0) {
                last = end;
                end += BitUtil.align(FrameDescriptor.frameLength(segment, end), FrameDescriptor.FRAME_ALIGNMENT);
            }
            segment.setMemory(last, end - last, (byte) 0);
            mapped.force();
            NodeLog.warn("dropped a torn frame at byte " + last + " of " + match.group(1));
            return true;
        } finally {
            IoUtil.unmap(mapped);
        }
    }
}
