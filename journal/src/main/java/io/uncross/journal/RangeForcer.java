package io.uncross.journal;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import org.agrona.IoUtil;
import org.agrona.SystemUtil;
import org.jspecify.annotations.Nullable;

/**
 * Forces only the new end of a growing file. Chronicle notes its position in the file's first page at each append, and
 * nothing reads that note, so forcing the whole file would cost each answer a second write. Java can force a range
 * only of a mapping, so this keeps one that it never touches.
 */
final class RangeForcer implements Closeable {
    /** Elsewhere the force of a mapping may stop short of the drive's own cache. */
    private static final boolean RANGES_ARE_DURABLE = SystemUtil.isLinux();

    private static final int WINDOW_BYTES = 16 << 20;

    private final FileChannel channel;

    private @Nullable MappedByteBuffer window;
    private long windowStart;
    private long forcedTo;

    RangeForcer(FileChannel channel) {
        this.channel = channel;
    }

    /**
     * The zeros that lie ready behind the end are forced too. The file system then allocates their blocks in one step, and
     * the forces that follow write data alone.
     */
    void forceTo(long end, long zerosEnd) throws IOException {
        if (window != null && end <= windowStart + window.capacity()) {
            long to = Math.min(Math.max(end, zerosEnd), windowStart + window.capacity());
            try {
                window.force((int) (forcedTo - windowStart), (int) (to - forcedTo));
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        } else {
            channel.force(false);
            close();
            windowStart = end;
            // Mapping more than the file has would change its length, which is Chronicle's to set.
            long length = Math.min(WINDOW_BYTES, channel.size() - end);
            window = RANGES_ARE_DURABLE && length > 0 ? channel.map(FileChannel.MapMode.READ_WRITE, end, length) : null;
        }
        forcedTo = end;
    }

    @Override
    public void close() {
        IoUtil.unmap(window);
        window = null;
    }
}
