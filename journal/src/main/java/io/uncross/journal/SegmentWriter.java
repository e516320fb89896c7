package io.uncross.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Appends records to a new segment on one thread, and lets another force them. */
final class SegmentWriter implements Closeable {
    private static final int MAPPING_BYTES = 16 << 20;

    /** Nothing seeks by Chronicle's index, so it is as small as can be while covering the largest segment. */
    private static final int INDEX_COUNT = 8;

    private static final int INDEX_SPACING = 1 << 20;

    /** Chronicle's own first pages, and a first step of the reserve. */
    private static final long ROOM_TO_BEGIN = 512 * 1024;

    private static final int PAGE_BYTES = 4096;
    private static final int RESERVE_STEP = 64 * 1024;

    /** Chronicle may put an index, and clears a word, behind a document. */
    private static final int RESERVE_SLACK = 1024;

    private static final DirectBuffer NO_BODY = new UnsafeBuffer(new byte[0]);

    static {
        // Chronicle reads these when its classes load. It would report its use to its vendor, and watch the disk.
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
        System.setProperty("chronicle.disk.monitor.disable", "true");
    }

    private final Segment segment;
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private final FileChannel channel;
    private final RangeForcer forcer;
    private final byte[] bytes = new byte[RecordLayout.MAX_LENGTH];
    private final UnsafeBuffer record = new UnsafeBuffer(bytes);
    private final ByteBuffer view = ByteBuffer.wrap(bytes);
    private final ByteBuffer zeros = ByteBuffer.allocateDirect(PAGE_BYTES);
    private final CRC32C crc = new CRC32C();
    /**
     * Where the last record ends. A force never returns to what it has covered, so this moves only once every byte
     * before it is written. Chronicle writes a document's header last, when it closes the document. An index that it
     * may then put behind the document is whole before the next record begins, and is forced with that record.
     */
    private volatile long end;

    private volatile long reservedTo;
    private boolean namesForced;
    private volatile boolean finished;

    SegmentWriter(Segment segment, long rulesVersion) throws IOException {
        this.segment = segment;
        Files.createDirectory(segment.directory());
        if (Files.getFileStore(segment.directory()).getUsableSpace() < ROOM_TO_BEGIN) {
            segment.delete();
            throw new IOException("No space left on device");
        }
        queue = SingleChronicleQueueBuilder.binary(segment.directory())
                .rollCycle(RollCycles.FAST_DAILY)
                .timeProvider(() -> 0)
                .indexCount(INDEX_COUNT)
                .indexSpacing(INDEX_SPACING)
                .blockSize(MAPPING_BYTES)
                .syncMode(SyncMode.NONE)
                .build();
        appender = queue.createAppender();
        // The journal is opened on one thread and then handed to another.
        appender.singleThreadedCheckDisabled(true);
        write(encode(RecordLayout.START, segment.first(), rulesVersion, NO_BODY, 0));
        reservedTo = end;
        channel = FileChannel.open(segment.file(), READ, WRITE);
        forcer = new RangeForcer(channel);
    }

    Segment segment() {
        return segment;
    }

    long size() {
        return end;
    }

    void appendCommands(long firstSequence, int count, DirectBuffer commands, int length) throws IOException {
        append(encode(RecordLayout.COMMANDS, firstSequence, count, commands, length));
    }

    void appendDigest(long sequence, long digest) throws IOException {
        append(encode(RecordLayout.DIGEST, sequence, digest, NO_BODY, 0));
    }

    /** Takes no more records, and gives back the room that was mapped for them. */
    void finish() throws IOException {
        queue.close();
        channel.truncate(end);
        finished = true;
    }

    boolean isFinished() {
        return finished;
    }

    /** Chronicle's own sync leaves pages dirty, so this goes to the same file by other ways. */
    void force() throws IOException {
        if (finished) {
            channel.force(false);
        } else {
            forcer.forceTo(end, reservedTo);
        }
        if (!namesForced) {
            segment.forceNames();
            namesForced = true;
        }
    }

    @Override
    public void close() throws IOException {
        queue.close();
        forcer.close();
        channel.close();
    }

    private int encode(int kind, long sequence, long value, DirectBuffer body, int bodyLength) {
        int length = RecordLayout.align(RecordLayout.BODY + bodyLength);
        record.putInt(length - Integer.BYTES, 0);
        record.putInt(RecordLayout.KIND, kind, LITTLE_ENDIAN);
        record.putLong(RecordLayout.SEQUENCE, sequence, LITTLE_ENDIAN);
        record.putLong(RecordLayout.VALUE, value, LITTLE_ENDIAN);
        record.putInt(RecordLayout.BODY_LENGTH, bodyLength, LITTLE_ENDIAN);
        record.putBytes(RecordLayout.BODY, body, 0, bodyLength);
        crc.reset();
        crc.update(bytes, RecordLayout.KIND, length - RecordLayout.KIND);
        record.putInt(RecordLayout.CHECKSUM, (int) crc.getValue(), LITTLE_ENDIAN);
        return length;
    }

    /**
     * The first store to a mapped page faults, which costs more than filling the page. So a long record goes into its
     * document through the channel, and Chronicle touches only the page of its header.
     */
    private void append(int length) throws IOException {
        if (length < PAGE_BYTES) {
            if (reservedTo < end + length + RESERVE_SLACK) {
                reserve(end + length + RESERVE_STEP);
            }
            write(length);
            return;
        }
        reserve(end);
        long recordEnd;
        try (DocumentContext document = appender.writingDocument()) {
            Bytes<?> target = document.wire().bytes();
            long start = target.writePosition();
            try {
                reservedTo = Math.max(
                        reservedTo,
                        start + DurableFiles.write(channel, view.clear().limit(length), start));
                reserve(start + length);
            } catch (IOException e) {
                document.rollbackOnClose();
                throw e;
            }
            recordEnd = target.writeSkip(length).writePosition();
        } catch (InternalError fault) {
            throw faulted(fault);
        }
        end = recordEnd;
    }

    /**
     * The file is sparse and mapped, so on a full disk a store would fault, and the JVM would say so only after the
     * append had returned. Writing zeros first takes the room by a call that fails in time. They go page by page,
     * because Linux caches a longer write as one piece, all of which each later force would write again.
     */
    private void reserve(long position) throws IOException {
        for (long at = reservedTo; at < position + RESERVE_SLACK; at = reservedTo) {
            zeros.clear().limit(PAGE_BYTES - (int) (at % PAGE_BYTES));
            reservedTo = at + DurableFiles.write(channel, zeros, at);
        }
    }

    private void write(int length) throws IOException {
        long recordEnd;
        try (DocumentContext document = appender.writingDocument()) {
            Bytes<?> target = document.wire().bytes();
            target.write(bytes, 0, length);
            recordEnd = target.writePosition();
        } catch (InternalError fault) {
            throw faulted(fault);
        }
        end = recordEnd;
    }

    private static IOException faulted(InternalError fault) {
        return new IOException("the mapped file faulted, as on a full or failing disk", fault);
    }
}
