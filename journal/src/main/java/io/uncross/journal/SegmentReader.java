package io.uncross.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.READ;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of a segment's file, and checks each.
 *
 * <p>A stock Chronicle tailer reads a sound segment, but recovery and the audit must also judge a damaged one. A tailer
 * takes a zeroed header for the end of the queue, so it would lose the records after it without a word, and a wrong
 * length can fault its mapping. Recovery also needs the byte at which the intact records end, to cut a torn tail there.
 *
 * <p>So this follows Chronicle's framing by plain reads. Each document comes after a word that holds its length, a bit
 * for Chronicle's own documents and a bit for an unfinished one.
 */
final class SegmentReader implements Closeable {
    private static final int UNFINISHED = 1 << 31;
    private static final int METADATA = 1 << 30;

    /** Chronicle's own documents start with this byte, the length of a name, and "header" or "index". */
    private static final byte NAME_FOLLOWS = (byte) 0xB9;

    private static final int WINDOW_BYTES = RecordLayout.DOCUMENT_HEADER + RecordLayout.MAX_LENGTH;

    private static final ByteBuffer ZEROS = ByteBuffer.allocate(16 * 1024);

    private final ByteBuffer window = ByteBuffer.allocateDirect(WINDOW_BYTES);
    private final UnsafeBuffer buffer = new UnsafeBuffer(window);
    private final CRC32C crc = new CRC32C();
    private @Nullable FileChannel channel;
    private long windowPosition;
    private int filled;
    private int next;
    private int record;
    private long position;
    private @Nullable String fault;

    void open(Path file) throws IOException {
        close();
        channel = FileChannel.open(file, READ);
        windowPosition = 0;
        filled = 0;
        next = 0;
        position = 0;
        fault = null;
    }

    /** Moves to the next record. False at the end, or at a {@link #fault()}. */
    boolean next() throws IOException {
        while (true) {
            position = windowPosition + next;
            int header = fillWindow(RecordLayout.DOCUMENT_HEADER) ? buffer.getInt(next, LITTLE_ENDIAN) : 0;
            if (header == 0) {
                return stop(skipZerosToEnd() ? null : "a record has no header");
            }
            if ((header & UNFINISHED) != 0) {
                return stop("a record is unfinished");
            }
            int length = header & ~METADATA;
            if (length < RecordLayout.BODY || length > RecordLayout.MAX_LENGTH) {
                return stop("a record has an impossible length");
            }
            int span = RecordLayout.DOCUMENT_HEADER + RecordLayout.align(length);
            if (!fillWindow(span)) {
                return stop("the file ends within a record");
            }
            record = next + RecordLayout.DOCUMENT_HEADER;
            next += span;
            if ((header & METADATA) == 0) {
                return isIntact(length) || stop("a record fails its checksum");
            }
            if (!isChronicleMetadata()) {
                return stop("a record has a damaged header");
            }
        }
    }

    /** Forgets what it has read beyond the current record, since a node may have written more there. */
    void dropReadAhead() {
        filled = next;
    }

    /** Why reading stopped, or null if only zeros follow the last record. */
    @Nullable
    String fault() {
        return fault;
    }

    /** Where in the file the current record starts, or where reading stopped. */
    long position() {
        return position;
    }

    int kind() {
        return buffer.getInt(record + RecordLayout.KIND, LITTLE_ENDIAN);
    }

    long sequence() {
        return buffer.getLong(record + RecordLayout.SEQUENCE, LITTLE_ENDIAN);
    }

    long value() {
        return buffer.getLong(record + RecordLayout.VALUE, LITTLE_ENDIAN);
    }

    DirectBuffer buffer() {
        return buffer;
    }

    int bodyOffset() {
        return record + RecordLayout.BODY;
    }

    int bodyLength() {
        return buffer.getInt(record + RecordLayout.BODY_LENGTH, LITTLE_ENDIAN);
    }

    /** Whether both are at the same byte of their files, and have the same record there. */
    boolean hasSameRecordAs(SegmentReader other) {
        return position == other.position && recordBytes().equals(other.recordBytes());
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }

    private ByteBuffer recordBytes() {
        return window.clear().slice(record, next - record);
    }

    private boolean stop(@Nullable String reason) {
        fault = reason;
        return false;
    }

    private boolean isIntact(int length) {
        crc.reset();
        crc.update(window.limit(record + length).position(record + RecordLayout.KIND));
        return (int) crc.getValue() == buffer.getInt(record + RecordLayout.CHECKSUM, LITTLE_ENDIAN)
                && RecordLayout.align(RecordLayout.BODY + bodyLength()) == length;
    }

    private boolean isChronicleMetadata() {
        byte initial = buffer.getByte(record + 2);
        return buffer.getByte(record) == NAME_FOLLOWS && (initial == 'h' || initial == 'i');
    }

    private boolean skipZerosToEnd() throws IOException {
        while (fillWindow(1)) {
            int count = Math.min(filled - next, ZEROS.capacity());
            if (!window.clear().slice(next, count).equals(ZEROS.slice(0, count))) {
                return false;
            }
            next += count;
        }
        return true;
    }

    /** Reads until the window holds so many more bytes. False if the file ends first. */
    private boolean fillWindow(int count) throws IOException {
        if (filled - next < count && channel != null) {
            windowPosition += next;
            next = 0;
            filled = DurableFiles.read(channel, window.clear(), windowPosition);
        }
        return filled - next >= count;
    }
}
