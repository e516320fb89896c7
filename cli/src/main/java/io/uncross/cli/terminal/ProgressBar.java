package io.uncross.cli.terminal;

import io.uncross.protocol.io.ControlCharacters;
import java.io.PrintStream;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** One line of progress on standard error. It shows only on a terminal, and only once the work has proved long. */
public final class ProgressBar implements AutoCloseable {
    private static final long FIRST_DRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int WIDTH = 30;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final String label;
    private final PrintStream out;
    private final boolean visible;
    private final LongSupplier nanoClock;
    private final long startNanos;
    private long nextDrawNanos;
    private boolean drawn;

    public ProgressBar(String label) {
        this(label, System.err, Terminal.errorIsInteractive(), System::nanoTime);
    }

    public ProgressBar(String label, PrintStream out, boolean visible, LongSupplier nanoClock) {
        this.label = ControlCharacters.escape(label);
        this.out = out;
        this.visible = visible;
        this.nanoClock = nanoClock;
        startNanos = nanoClock.getAsLong();
        nextDrawNanos = startNanos + FIRST_DRAW_NANOS;
    }

    /** Cheap enough to call often. With no total (0 or less) it shows the count alone. */
    public void update(long done, long total) {
        if (!visible) {
            return;
        }
        long now = nanoClock.getAsLong();
        if (now - nextDrawNanos < 0) {
            return;
        }
        nextDrawNanos = now + REDRAW_NANOS;
        drawn = true;
        String progress = total > 0 ? bar(Math.min(1, (double) done / total), now - startNanos) : count(done);
        out.print(CLEAR_LINE + label + " " + progress);
    }

    /** Wipes the line, so that what follows starts on a clean one. */
    @Override
    public void close() {
        if (drawn) {
            out.print(CLEAR_LINE);
            drawn = false;
        }
    }

    private static String count(long done) {
        return String.format(Locale.ROOT, "%,d", done);
    }

    private static String bar(double share, long elapsedNanos) {
        int filled = (int) (share * WIDTH);
        String bar = "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (share * 100) + "%";
        if (share <= 0) {
            return bar;
        }
        return bar + ", " + Math.round(elapsedNanos * (1 - share) / share / 1e9) + " s left";
    }
}
