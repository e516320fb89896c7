package io.uncross.transport;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.driver.reports.LossReportUtil;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.UUID;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;

/**
 * A private directory for one media driver's buffers, in memory where the system has room. Its owner holds a file lock,
 * so the next driver can tell what a killed process left, and frees it.
 */
public final class DriverDirectory implements AutoCloseable {
    private static final String PREFIX = "uncross-aeron-";
    private static final String LOCK = "lock";
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");

    /** A container's default is 64 MB, and a write to a full one kills the process. */
    private static final long MIN_SHARED_MEMORY = 512L << 20;

    private static final int COPY_LENGTH = 64 * 1024;

    /** Closing any channel on a file drops this process's lock on it, so the sweep must know its own by name. */
    private static final String OWN_PREFIX =
            PREFIX + UUID.randomUUID().toString().substring(0, 8) + "-";

    private final Path path;
    private FileChannel lock;
    private final UserPrincipal owner;
    private final List<File> parts;
    private boolean usable = true;

    public DriverDirectory() throws IOException {
        this(0);
    }

    /** It goes into the temporary directory if the shared memory has not that many bytes free. */
    public DriverDirectory(long wantedBytes) throws IOException {
        boolean roomy = Files.isWritable(SHARED_MEMORY)
                && SHARED_MEMORY.toFile().getUsableSpace() >= Math.max(MIN_SHARED_MEMORY, wantedBytes);
        Path parent = roomy ? SHARED_MEMORY : Path.of(System.getProperty("java.io.tmpdir"));
        path = Files.createTempDirectory(parent, OWN_PREFIX);
        owner = Files.getOwner(path);
        lock = takeLock(path);
        parts = List.of(path.resolve(LOCK).toFile(), publications().toFile(), images().toFile());
        try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
            others.forEach(this::deleteIfAbandoned);
        }
    }

    /** Whatever is put there goes with it. */
    public Path path() {
        return path;
    }

    public String aeronDirectory() {
        return path.resolve("driver").toString();
    }

    /** What new buffers can take; 0 if the directory is lost. */
    public long freeBytes() {
        return usable ? parts.get(0).getUsableSpace() : 0;
    }

    /** Restores it if a part is missing, and otherwise allocates nothing. */
    public void restoreIfDeleted() {
        boolean whole = usable;
        for (int i = 0; i < parts.size(); i++) {
            whole &= parts.get(i).exists();
        }
        if (!whole) {
            restore();
        }
    }

    /**
     * Makes the directory again if somebody has deleted it, as systemd does when its user logs out. The buffers that are
     * mapped live on without their names, but new ones need the folders. A directory that somebody else
     * has made under its name is not used.
     */
    public void restore() {
        try {
            if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
                Files.createDirectory(
                        path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            }
            usable = Files.getOwner(path, NOFOLLOW_LINKS).equals(owner);
            if (usable && !Files.exists(path.resolve(LOCK))) {
                CloseHelper.quietClose(lock);
                lock = takeLock(path);
            }
            for (Path folder : List.of(publications(), images())) {
                if (usable && !Files.isDirectory(folder)) {
                    Files.createDirectories(folder);
                }
            }
        } catch (IOException | UnsupportedOperationException notNow) {
            usable = false;
        }
    }

    /** Gives the two sparse buffers of a connection all their pages. Only the driver's own thread may call it. */
    boolean reserve(Publication publication, Image image) {
        return reserve(publications().resolve(publication.registrationId() + ".logbuffer"))
                && reserve(images().resolve(image.correlationId() + ".logbuffer"));
    }

    void reserveLossReport() {
        reserve(Path.of(aeronDirectory(), LossReportUtil.LOSS_REPORT_FILE_NAME));
    }

    @Override
    public void close() {
        IoUtil.delete(path.toFile(), true);
        CloseHelper.quietClose(lock);
    }

    private Path publications() {
        return Path.of(aeronDirectory(), "publications");
    }

    private Path images() {
        return Path.of(aeronDirectory(), "images");
    }

    /** The lock gets its name only once it is held, or another process's sweep could come between. */
    private static FileChannel takeLock(Path directory) throws IOException {
        Path unnamed = directory.resolve(LOCK + ".new");
        FileChannel channel = FileChannel.open(unnamed, CREATE, WRITE);
        channel.lock();
        Files.move(unnamed, directory.resolve(LOCK));
        return channel;
    }

    /** A store to a hole in a mapped file kills the process if there is no room, where a write only fails. */
    private static boolean reserve(Path file) {
        try (RandomAccessFile content = new RandomAccessFile(file.toFile(), "rw")) {
            byte[] part = new byte[COPY_LENGTH];
            long position = 0;
            for (int count = content.read(part); count > 0; count = content.read(part)) {
                content.seek(position);
                content.write(part, 0, count);
                position += count;
            }
            return position > 0;
        } catch (IOException noRoom) {
            return false;
        }
    }

    /** Deletes the directory of a process that has ended. */
    private void deleteIfAbandoned(Path other) {
        try {
            if (other.getFileName().toString().startsWith(OWN_PREFIX)
                    || !Files.isDirectory(other, NOFOLLOW_LINKS)
                    || !Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
                return;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), WRITE)) {
                if (channel.tryLock() != null) {
                    IoUtil.delete(other.toFile(), true);
                }
            }
        } catch (IOException | IllegalStateException beingMadeOrDeleted) {
            // Its own process, or the next sweep, deals with it.
        }
    }
}
