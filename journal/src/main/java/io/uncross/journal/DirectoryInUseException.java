package io.uncross.journal;

import io.uncross.protocol.UncrossException;
import java.nio.file.Path;

/** Another process holds the lock of a data directory. That is the operator's to mend: a second node that kept
 * being restarted would take the directory over as soon as the first was stopped for maintenance. */
public final class DirectoryInUseException extends UncrossException {
    private static final long serialVersionUID = 1;

    DirectoryInUseException(Path directory) {
        super(UNUSABLE, directory + " is in use: another running node holds its lock", null);
    }
}
