package io.uncross.journal;

import io.uncross.protocol.UncrossException;
import java.nio.file.Path;

/** Something stored is missing or is not as it was written. The message names the file and the sequence. */
public class DamageException extends UncrossException {
    private static final long serialVersionUID = 1;

    public DamageException(Path file, long sequence, String fault) {
        super(FAILED, file + ", at sequence " + sequence + ": " + fault, null);
    }

    DamageException(Path file, String fault) {
        super(FAILED, file + ": " + fault, null);
    }

    /** Every record is whole, but the replay did not arrive where the live engine did. */
    static final class Divergence extends DamageException {
        private static final long serialVersionUID = 1;

        Divergence(Path file, long sequence, long recorded, long replayed) {
            super(
                    file,
                    sequence,
                    String.format("the event digest is recorded as %016x, but replays as %016x", recorded, replayed));
        }
    }
}
