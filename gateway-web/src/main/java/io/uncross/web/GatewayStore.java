package io.uncross.web;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** The folder of a gateway's own files. Several gateways may be given the same one, and each takes the first free number in it. */
final class GatewayStore implements AutoCloseable {
    private final Path folder;
    private final FileChannel lock;

    private GatewayStore(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    static GatewayStore open(Path parent) {
        try {
            for (int number = 1; ; number++) {
                // It holds every account's trades.
                Path folder = Files.createDirectories(
                        parent.resolve(Integer.toString(number)),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
                FileChannel lock =
                        FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                if (lock.tryLock() != null) {
                    return new GatewayStore(folder, lock);
                }
                lock.close();
            }
        } catch (IOException e) {
            throw UncrossException.ofFile(
                    "cannot keep the gateway's files in " + parent + ", for which --store can name another place", e);
        }
    }

    Path history() {
        return folder.resolve("history.db");
    }

    Path idempotencyKeys() {
        return folder.resolve("idempotency-keys.jsonl");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
