package io.uncross.cli.node;

import io.uncross.cli.terminal.ProgressBar;
import io.uncross.journal.RecoveryListener;
import io.uncross.protocol.io.ControlCharacters;
import java.util.Locale;

/** Tells on standard error how a data directory was recovered. */
final class RecoveryLog implements RecoveryListener {
    private final ProgressBar bar = new ProgressBar("Recovering");

    @Override
    public void onWarning(String message) {
        bar.close();
        System.err.println("uncross: warning: " + ControlCharacters.escape(message));
    }

    @Override
    public void onProgress(long sequence, long total) {
        bar.update(sequence, total);
    }

    @Override
    public void onRecovered(long snapshotSequence, long sequence) {
        bar.close();
        if (sequence > 0) {
            System.err.printf(
                    Locale.ROOT,
                    "uncross: recovered %d commands: %d from a snapshot, %d from the journal%n",
                    sequence,
                    snapshotSequence,
                    sequence - snapshotSequence);
        }
    }
}
