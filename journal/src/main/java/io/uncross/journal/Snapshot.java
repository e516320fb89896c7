package io.uncross.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.READ;

import io.uncross.engine.pipeline.Replica;
import io.uncross.protocol.UncrossException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * A file with the whole state after a command.
 *
 * <pre>
 *   little endian:  0 "UNCRSNAP"   8 sequence   16 event digest   24 the engine's state   then a CRC32C of all that
 * </pre>
 */
public record Snapshot(long sequence, Path file) {
    private static final String SUFFIX = ".snapshot";
    private static final long MAGIC =
            littleEndian("UNCRSNAP".getBytes(US_ASCII)).getLong();
    private static final int HEADER_LENGTH = 3 * Long.BYTES;
    private static final int READ_BYTES = 64 * 1024;
    private static final int KEPT = 3;

    static Snapshot at(DirectoryLayout layout, long sequence) {
        return new Snapshot(sequence, layout.snapshots().resolve(DirectoryLayout.nameOf(sequence) + SUFFIX));
    }

    /** Newest first. */
    static List<Snapshot> list(DirectoryLayout layout) throws IOException {
        List<Snapshot> snapshots = new ArrayList<>();
        for (Path file : DurableFiles.list(layout.snapshots())) {
            DirectoryLayout.sequenceOf(file, SUFFIX)
                    .ifPresent(sequence -> snapshots.add(0, new Snapshot(sequence, file)));
        }
        return snapshots;
    }

    /** Deletes all but the newest few. */
    static void prune(DirectoryLayout layout) throws IOException {
        List<Snapshot> all = list(layout);
        for (Snapshot old : all.subList(Math.min(KEPT, all.size()), all.size())) {
            Files.deleteIfExists(old.file());
        }
    }

    /** Writes what comes before the engine's state. */
    static void writeHeader(Replica replica, OutputStream out) throws IOException {
        byte[] header = new byte[HEADER_LENGTH];
        littleEndian(header).putLong(MAGIC).putLong(replica.sequence()).putLong(replica.digest());
        out.write(header);
    }

    /** Stores a header and a state, and adds their checksum. */
    void store(List<ByteBuffer> content) throws IOException {
        CRC32C crc = new CRC32C();
        content.forEach(part -> crc.update(part.duplicate()));
        List<ByteBuffer> whole = new ArrayList<>(content);
        whole.add(littleEndian(new byte[Integer.BYTES]).putInt(0, (int) crc.getValue()));
        DurableFiles.writeAtomically(file, whole);
    }

    /**
     * Throws a {@link DamageException} if the file is not as it was written. One that a later release wrote is not
     * damaged, and is refused as unusable.
     */
    Replica restore() throws IOException {
        try (FileChannel channel = FileChannel.open(file, READ)) {
            check(channel, part -> {});
            InputStream in = new BufferedInputStream(Channels.newInputStream(channel), READ_BYTES);
            ByteBuffer header = littleEndian(in.readNBytes(HEADER_LENGTH));
            if (header.getLong() != MAGIC || header.getLong() != sequence) {
                throw new DamageException(file, sequence, "the file is not the snapshot that its name says");
            }
            try {
                return new Replica(in, sequence, header.getLong());
            } catch (UncrossException named) {
                throw withFileName(named);
            } catch (RuntimeException e) {
                throw new DamageException(file, sequence, "the engine cannot read the snapshot: " + e.getMessage());
            }
        }
    }

    /**
     * Throws a {@link DamageException} unless the file is whole and holds just the replica's state, in the version of
     * the state that it was stored in. One that a later release wrote is refused as unusable.
     */
    public void compareWith(Replica replica) throws IOException {
        MessageDigest stored = Sha256.create();
        ByteBuffer startOfState = littleEndian(new byte[Long.BYTES]);
        try (FileChannel channel = FileChannel.open(file, READ)) {
            check(channel, stored::update);
            DurableFiles.read(channel, startOfState, HEADER_LENGTH);
        }
        if (replica.blockOpen()) {
            throw new DamageException(file, sequence, "the snapshot is of another journal: a block is open here");
        }
        MessageDigest replayed = Sha256.create();
        OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), replayed);
        writeHeader(replica, out);
        try {
            replica.writeState(out, Replica.stateVersionOf(startOfState.getLong(0)));
        } catch (UncrossException named) {
            throw withFileName(named);
        }
        if (!Arrays.equals(stored.digest(), replayed.digest())) {
            // Only reading the state shows whether it differs by something that this release does not know.
            restore();
            throw new DamageException(file, sequence, "the snapshot differs from the state that the journal gives");
        }
    }

    /** Throws a {@link DamageException} if the file fails its checksum. */
    void checkIntact() throws IOException {
        try (FileChannel channel = FileChannel.open(file, READ)) {
            check(channel, part -> {});
        }
    }

    /** A damaged snapshot is kept for a look, under a name that no longer counts. */
    void setAside() throws IOException {
        Files.move(file, file.resolveSibling(file.getFileName() + ".damaged"), REPLACE_EXISTING);
    }

    private UncrossException withFileName(UncrossException refusal) {
        return refusal.exitStatus() == UncrossException.UNUSABLE
                ? UncrossException.unusable(file + ": " + refusal.getMessage())
                : refusal;
    }

    private void check(FileChannel channel, Consumer<ByteBuffer> content) throws IOException {
        long length = channel.size() - Integer.BYTES;
        if (length < HEADER_LENGTH) {
            throw new DamageException(file, sequence, "the snapshot is cut short");
        }
        CRC32C crc = new CRC32C();
        ByteBuffer part = littleEndian(new byte[READ_BYTES]);
        for (long position = 0; position < length; position += READ_BYTES) {
            DurableFiles.read(channel, part.clear().limit((int) Math.min(READ_BYTES, length - position)), position);
            crc.update(part.flip());
            content.accept(part.rewind());
        }
        DurableFiles.read(channel, part.clear().limit(Integer.BYTES), length);
        if (part.getInt(0) != (int) crc.getValue()) {
            throw new DamageException(file, sequence, "the snapshot fails its checksum");
        }
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
