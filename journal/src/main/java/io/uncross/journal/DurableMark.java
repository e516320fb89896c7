package io.uncross.journal;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;

/**
 * Says, from outside the journal, how much of it has been forced. A journal cannot vouch for its own end: a lost last
 * record or file looks just like one that was never written.
 *
 * <p>The mark is written after each force and before its answers, so it never claims too much and outlives the process.
 * It is itself forced only now and then, which spares each answer a second wait for the disk.
 *
 * <pre>twice, little endian:  0 sequence   8 closed (0 or 1)   12 CRC32C of these</pre>
 */
final class DurableMark implements Closeable {
    /** @param closed whether a node stopped cleanly here, in which case a digest follows the last command */
    record Value(long sequence, boolean closed) {}

    private static final int SEQUENCE = 0;
    private static final int CLOSED = SEQUENCE + Long.BYTES;
    private static final int CHECKSUM = CLOSED + Integer.BYTES;
    private static final int COPY = CHECKSUM + Integer.BYTES;
    private static final int LENGTH = 2 * COPY;

    private static final long FORCE_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int READ_ATTEMPTS = 3;

    private final FileChannel channel;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(LENGTH).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C crc = new CRC32C();
    private long forcedNanos = System.nanoTime();
    private boolean dirty;

    DurableMark(Path file) throws IOException {
        channel = FileChannel.open(file, WRITE);
    }

    static void create(Path file, long sequence, boolean closed) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(LENGTH).order(ByteOrder.LITTLE_ENDIAN);
        DurableFiles.writeAtomically(file, List.of(encode(buffer, new CRC32C(), sequence, closed)));
    }

    /** Either copy will do. It tries again, since a running node may be writing at that moment. */
    static Value read(Path file) throws IOException {
        if (!Files.exists(file)) {
            throw new DamageException(file, "the file is missing, so the journal's end cannot be trusted");
        }
        try (FileChannel channel = FileChannel.open(file, READ)) {
            for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
                ByteBuffer buffer = ByteBuffer.allocate(LENGTH).order(ByteOrder.LITTLE_ENDIAN);
                int length = DurableFiles.read(channel, buffer, 0);
                for (int copy = 0; copy + COPY <= length; copy += COPY) {
                    if (checksum(buffer, new CRC32C(), copy) == buffer.getInt(copy + CHECKSUM)) {
                        return new Value(buffer.getLong(copy + SEQUENCE), buffer.getInt(copy + CLOSED) != 0);
                    }
                }
            }
        }
        throw new DamageException(file, "both copies fail their checksums, so the journal's end cannot be trusted");
    }

    void write(long sequence, boolean closed) throws IOException {
        DurableFiles.write(channel, encode(buffer, crc, sequence, closed), 0);
        dirty = true;
    }

    void forceIfDue() throws IOException {
        if (dirty && System.nanoTime() - forcedNanos >= FORCE_PERIOD_NANOS) {
            force();
        }
    }

    void force() throws IOException {
        channel.force(false);
        dirty = false;
        forcedNanos = System.nanoTime();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private static ByteBuffer encode(ByteBuffer buffer, CRC32C crc, long sequence, boolean closed) {
        buffer.clear();
        for (int copy = 0; copy < LENGTH; copy += COPY) {
            buffer.putLong(copy + SEQUENCE, sequence).putInt(copy + CLOSED, closed ? 1 : 0);
            buffer.putInt(copy + CHECKSUM, checksum(buffer, crc, copy));
        }
        return buffer;
    }

    private static int checksum(ByteBuffer buffer, CRC32C crc, int copy) {
        crc.reset();
        crc.update(buffer.limit(copy + CHECKSUM).position(copy));
        buffer.clear();
        return (int) crc.getValue();
    }
}
