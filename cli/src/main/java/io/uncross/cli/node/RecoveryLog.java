package io.uncross.cli.node;

import io.uncross.cli.terminal.ProgressBar;
import io.uncross.journal.RecoveryListener;

/** Tells how a data directory was recovered. */
final class RecoveryLog implements RecoveryListener, AutoCloseable {
    private final ProgressBar bar;
    private final Notices notices;

    RecoveryLog(Notices notices) {
        this(notices, "Recovering");
    }

    RecoveryLog(Notices notices, String activity) {
        bar = new ProgressBar(activity);
        this.notices = notices;
    }

    @Override
    public void onWarning(String message) {
        bar.close();
        notices.warn(message);
    }

    @Override
    public void onProgress(long sequence, long total) {
        bar.update(sequence, total);
    }

    @Override
    public void onRecovered(long snapshotSequence, long sequence) {
        bar.close();
        if (sequence > 0) {
            notices.info("recovered " + sequence + " commands: " + snapshotSequence + " from a snapshot, "
                    + (sequence - snapshotSequence) + " from the journal");
        }
    }

    @Override
    public void close() {
        bar.close();
    }
}
