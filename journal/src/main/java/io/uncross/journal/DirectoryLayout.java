package io.uncross.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a data directory. Others may lie beside them.
 *
 * @param archive where a reader finds the segments that were archived, or null
 */
record DirectoryLayout(Path root, @Nullable Path archive) {
    private static final Pattern VERSION = Pattern.compile("[1-9][0-9]{0,8}");
    private static final Pattern SEQUENCE = Pattern.compile("0[0-8][0-9]{18}");
    private static final int MAX_FORMAT_BYTES = 64;

    DirectoryLayout(Path root) {
        this(root, null);
    }

    /** The segments to read, oldest first. One that the archive has is no longer marked as archived. */
    List<Segment> segments() throws IOException {
        List<Segment> segments = new ArrayList<>();
        for (Segment segment : Segment.list(this)) {
            Segment copy = archive != null && segment.archived() ? segment.in(archive) : segment;
            segments.add(Files.exists(copy.directory()) ? copy : segment);
        }
        return segments;
    }

    Path format() {
        return root.resolve("format-version");
    }

    Path lock() {
        return root.resolve("lock");
    }

    Path mark() {
        return root.resolve("durable");
    }

    Path journal() {
        return root.resolve("journal");
    }

    Path snapshots() {
        return root.resolve("snapshots");
    }

    /** Says whose directory this is, if it is a member's. The cluster's own files lie beside it. */
    Path membership() {
        return root.resolve("cluster").resolve("member");
    }

    Path retentionMark() {
        return membership().resolveSibling("journal-needed-from");
    }

    Path snapshotRequest() {
        return root.resolve("snapshot.request");
    }

    /** Tells whoever asked for a snapshot why there is none. */
    Path snapshotFailure() {
        return root.resolve("snapshot.failed");
    }

    /** The private and the public files of the operator and of the node, where they exist. */
    List<Path> keys() {
        return Stream.of("operator.key", "operator.key.pub", "node.key", "node.key.pub")
                .map(root::resolve)
                .filter(Files::exists)
                .toList();
    }

    /** Makes sure of a directory outside this one for copies of its files. A new one is as private as this one. */
    void createDestination(Path directory) throws IOException {
        if (directory.toString().isEmpty()) {
            throw UncrossException.unusable("the destination is an empty word; give a directory");
        }
        Path absolute = directory.toAbsolutePath();
        Path existing = absolute;
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing)) {
            throw UncrossException.unusable("cannot use " + directory + ": " + existing + " is not a directory");
        }
        Path real = existing.toRealPath().resolve(existing.relativize(absolute)).normalize();
        if (real.startsWith(root.toRealPath())
                || (Files.exists(journal()) && real.startsWith(journal().toRealPath()))) {
            throw UncrossException.unusable(directory + " is within " + root + "; give a directory outside it");
        }
        if (existing.equals(absolute)) {
            return;
        }
        Files.createDirectories(real.resolveSibling(""));
        if (root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Set<PosixFilePermission> permissions = PosixFilePermissions.fromString("rwx------");
            permissions.addAll(Files.getPosixFilePermissions(root));
            Files.createDirectories(real, PosixFilePermissions.asFileAttribute(permissions));
        } else {
            Files.createDirectories(real);
        }
        for (Path parent = real.getParent();
                parent != null && parent.startsWith(existing.toRealPath());
                parent = parent.getParent()) {
            DurableFiles.force(parent);
        }
    }

    /** Names sort as their sequences do. */
    static String nameOf(long sequence) {
        return String.format(Locale.ROOT, "%020d", sequence);
    }

    /** The sequence that a file is named for, if its name is that and the suffix. */
    static OptionalLong sequenceOf(Path file, String suffix) {
        String name = String.valueOf(file.getFileName());
        String digits = name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : "";
        return SEQUENCE.matcher(digits).matches() ? OptionalLong.of(Long.parseLong(digits)) : OptionalLong.empty();
    }

    /** Whether nothing was ever stored here. A creation that was cut short counts as nothing. */
    boolean isBlank() throws IOException {
        return !Files.exists(format())
                && DurableFiles.list(journal()).isEmpty()
                && DurableFiles.list(snapshots()).isEmpty()
                && (!Files.exists(mark()) || DurableMark.read(mark()).sequence() == 0);
    }

    /** The format comes last, since it says that the rest is there. */
    void create() throws IOException {
        Files.createDirectories(journal());
        Files.createDirectories(snapshots());
        DurableMark.create(mark(), 0, false);
        writeFormat(StorageFormat.NEWEST);
        DurableFiles.force(root.resolve(".."));
    }

    /** A kill at any point leaves the old format or the new one, and the new one is on disk when this returns. */
    void writeFormat(StorageFormat format) throws IOException {
        DurableFiles.writeAtomically(format(), List.of(ByteBuffer.wrap((format.version + "\n").getBytes(US_ASCII))));
    }

    /** Returns the format, if this is a data directory that this release can read. */
    StorageFormat checkFormat() throws IOException {
        if (!Files.isDirectory(root)) {
            String reason = Files.exists(root) ? "it is not a directory" : "there is no such directory";
            throw UncrossException.unusable("cannot read " + root + ": " + reason);
        }
        if (isBlank()) {
            throw UncrossException.unusable(root + " is not a data directory: it has no format-version file");
        }
        if (!Files.exists(format())) {
            throw new DamageException(format(), "the file is missing");
        }
        String version;
        try (InputStream in = Files.newInputStream(format())) {
            version = new String(in.readNBytes(MAX_FORMAT_BYTES), US_ASCII).strip();
        }
        if (!VERSION.matcher(version).matches()) {
            throw new DamageException(format(), "the file does not hold a format version");
        }
        int stored = Integer.parseInt(version);
        if (stored > StorageFormat.NEWEST.version) {
            throw UncrossException.unusable(root + " has format version " + version + ", which is newer than version "
                    + StorageFormat.NEWEST.version + " of this release; use the release that wrote it");
        }
        return StorageFormat.oldestThat(format -> format.version == stored);
    }
}
