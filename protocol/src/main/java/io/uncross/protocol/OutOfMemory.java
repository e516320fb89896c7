package io.uncross.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Ends the {@code uncross} process when any thread runs out of memory. An orderly stop needs memory itself, and could
 * hang. So this allocates nothing and halts the JVM, which to the journal is the same as a kill.
 *
 * <p>Whatever catches an {@link Error}, or reads the failure of a future, shows it to {@link #exitIfCauseOf} first. In a
 * program that only uses Uncross as a library, that does nothing.
 */
public final class OutOfMemory {
    private static final int MAX_CAUSES = 32;
    private static final int MAX_REASON_LENGTH = 200;
    private static final long MESSAGE_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static volatile @Nullable OutOfMemory installed;

    private final Runtime runtime = Runtime.getRuntime();
    private final FileOutputStream standardError = new FileOutputStream(FileDescriptor.err);
    private final Thread timer = new Thread(this::haltAfterTimeout, "uncross-out-of-memory");
    private final String opening = "uncross: out of memory (";
    private final String advice;
    private final byte[] line;
    private volatile boolean exiting;

    private OutOfMemory() {
        long heapMegabytes = runtime.maxMemory() >> 20;
        advice = ") with a heap of " + heapMegabytes + " MB; give the JVM more, as with UNCROSS_OPTS=-Xmx"
                + 2 * heapMegabytes + "m\n";
        line = (opening + " ".repeat(MAX_REASON_LENGTH) + advice).getBytes(US_ASCII);
    }

    /** For the main method. It also covers every thread that dies with no handler of its own. */
    public static void install() {
        OutOfMemory exit = new OutOfMemory();
        exit.loadClasses();
        exit.timer.setDaemon(true);
        exit.timer.start();
        installed = exit;
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            exitIfCauseOf(error);
            System.err.print("Exception in thread \"" + thread.getName() + "\" ");
            error.printStackTrace();
        });
    }

    /** Does not return if this is installed, and the error or one of its causes is an {@link OutOfMemoryError}. */
    public static void exitIfCauseOf(@Nullable Throwable error) {
        OutOfMemory exit = installed;
        if (exit != null) {
            Throwable found = find(error);
            if (found != null) {
                exit.exit(found);
            }
        }
    }

    private static @Nullable Throwable find(@Nullable Throwable error) {
        Throwable cause = error;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof OutOfMemoryError) {
                return cause;
            }
            cause = cause.getCause();
        }
        return null;
    }

    /** The first use of a class takes heap, so all that the exit needs is used once now. */
    private void loadClasses() {
        Throwable sample = new OutOfMemoryError("sample");
        find(new IllegalStateException(sample));
        compose(sample);

        try {
            Class.forName("java.lang.Shutdown");
            standardError.write(line, 0, 0);
        } catch (ClassNotFoundException | IOException ignored) {
            // Another JDK halts in another way, and a closed standard error needs no message.
        }
        LockSupport.unpark(timer);
    }

    private synchronized void exit(Throwable error) {
        try {
            exiting = true;
            LockSupport.unpark(timer);
            standardError.write(line, 0, compose(error));
        } catch (IOException ignored) {
            // The exit status still tells.
        } finally {
            runtime.halt(UncrossException.FAILED);
        }
    }

    /** Returns the length of the line. */
    private int compose(Throwable error) {
        String reason = error.getMessage();
        int length = put(opening, 0, opening.length());
        if (reason != null) {
            length = put(reason, length, Math.min(reason.length(), MAX_REASON_LENGTH));
        }
        return put(advice, length, advice.length());
    }

    private int put(String text, int offset, int count) {
        for (int i = 0; i < count; i++) {
            line[offset + i] = (byte) text.charAt(i);
        }
        return offset + count;
    }

    /** The message may wait for ever for a standard error that nobody reads. */
    private void haltAfterTimeout() {
        long start = System.nanoTime();
        while (!exiting) {
            LockSupport.park();
            start = System.nanoTime();
        }
        while (System.nanoTime() - start < MESSAGE_TIMEOUT_NANOS) {
            LockSupport.parkNanos(MESSAGE_TIMEOUT_NANOS);
        }
        runtime.halt(UncrossException.FAILED);
    }
}
