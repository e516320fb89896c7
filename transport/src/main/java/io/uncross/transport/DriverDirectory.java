package io.uncross.transport;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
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

    /** Closing any channel on a file drops this process's lock on it, so the sweep must know its own by name. */
    private static final String OWN_PREFIX =
            PREFIX + UUID.randomUUID().toString().substring(0, 8) + "-";

    private final Path path;
    private final FileChannel lock;

    public DriverDirectory() throws IOException {
        boolean roomy =
                Files.isWritable(SHARED_MEMORY) && SHARED_MEMORY.toFile().getUsableSpace() >= MIN_SHARED_MEMORY;
        Path parent = roomy ? SHARED_MEMORY : Path.of(System.getProperty("java.io.tmpdir"));
        path = Files.createTempDirectory(parent, OWN_PREFIX);
        // The lock gets its name only once it is held, or another process's sweep could come between.
        Path unnamed = path.resolve(LOCK + ".new");
        lock = FileChannel.open(unnamed, CREATE_NEW, WRITE);
        lock.lock();
        Files.move(unnamed, path.resolve(LOCK));
        try (DirectoryStream<Path> others = Files.newDirectoryStream(parent, PREFIX + "*")) {
            others.forEach(this::deleteIfAbandoned);
        }
    }

    public String aeronDirectory() {
        return path.resolve("driver").toString();
    }

    @Override
    public void close() {
        IoUtil.delete(path.toFile(), true);
        CloseHelper.quietClose(lock);
    }

    /** Returns whether it was. */
    private boolean deleteIfAbandoned(Path other) {
        if (other.getFileName().toString().startsWith(OWN_PREFIX)) {
            return false;
        }
        try {
            if (!Files.isDirectory(other, NOFOLLOW_LINKS)
                    || !Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
                return false;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), WRITE)) {
                boolean abandoned = channel.tryLock() != null;
                if (abandoned) {
                    IoUtil.delete(other.toFile(), true);
                }
                return abandoned;
            }
        } catch (IOException | IllegalStateException beingMadeOrDeleted) {
            return false;
        }
    }
}
