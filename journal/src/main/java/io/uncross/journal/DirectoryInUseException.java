package io.uncross.journal;

import io.uncross.protocol.UncrossException;
import java.nio.file.Path;

/** Another process holds the lock of a data directory. It may be about to stop, so a later try can succeed. */
public final class DirectoryInUseException extends UncrossException {
    private static final long serialVersionUID = 1;

    DirectoryInUseException(Path directory) {
        super(FAILED, directory + " is in use: another running node holds its lock", null);
    }
}
