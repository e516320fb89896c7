package io.uncross.journal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.uncross.protocol.UncrossException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The right to write a data directory. The operating system frees it however the process ends. */
final class DirectoryLock implements Closeable {
    /** Closing any channel on a file drops the whole process's lock, so a second try must not even open one. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private @Nullable FileChannel channel;

    private DirectoryLock(Path directory) {
        this.directory = directory;
    }

    static DirectoryLock acquire(DirectoryLayout layout) throws IOException {
        DirectoryLock lock = new DirectoryLock(layout.root().toRealPath());
        if (!HELD.add(lock.directory)) {
            throw new DirectoryInUseException(layout.root());
        }
        try {
            lock.channel = FileChannel.open(layout.lock(), CREATE, WRITE);
            if (lock.channel.tryLock() == null) {
                throw new DirectoryInUseException(layout.root());
            }
            return lock;
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** For a directory that the user named as the place for copies. If it is in use, it is the wrong one. */
    static DirectoryLock acquireDestination(DirectoryLayout layout) throws IOException {
        try {
            return acquire(layout);
        } catch (DirectoryInUseException e) {
            throw UncrossException.unusable(
                    layout.root() + " is in use: a node, a backup or an archive holds its lock");
        }
    }

    @Override
    public void close() throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(directory);
        }
    }
}
