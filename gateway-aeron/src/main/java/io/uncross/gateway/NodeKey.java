package io.uncross.gateway;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** The key with which a node shows its clients who it is. It is no part of the journal or of the stored format. */
public final class NodeKey {
    public static final String FILE_NAME = "node.key";

    private NodeKey() {}

    /** The key in a data directory, if it has one. */
    public static Optional<SigningKey> find(Path directory) {
        Path file = directory.resolve(FILE_NAME);
        return Files.exists(file, LinkOption.NOFOLLOW_LINKS) ? Optional.of(SigningKey.read(file)) : Optional.empty();
    }

    /** The key in a data directory, which is made if it is missing. The caller holds the directory's lock. */
    public static SigningKey ensure(Path directory) {
        return find(directory).orElseGet(() -> create(directory));
    }

    /** The private file gets its name last, so a kill at any point leaves a whole key or none. */
    private static SigningKey create(Path directory) {
        SigningKey key = SigningKey.generate();
        Path file = directory.resolve(FILE_NAME);
        Path partial = directory.resolve(FILE_NAME + ".partial");
        try {
            Files.deleteIfExists(partial);
            Files.deleteIfExists(SigningKey.publicFile(partial));
            key.write(partial);
            Files.move(SigningKey.publicFile(partial), SigningKey.publicFile(file), ATOMIC_MOVE);
            Files.move(partial, file, ATOMIC_MOVE);
            try (FileChannel names = FileChannel.open(directory)) {
                names.force(true);
            }
        } catch (IOException e) {
            throw UncrossException.failed("cannot write " + file, e);
        } catch (UncrossException e) {
            // A full disk is no fault of the arguments, and a later start may find room.
            throw UncrossException.failed(String.valueOf(e.getMessage()));
        }
        return key;
    }
}
