package io.uncross.gateway.cluster;

import io.aeron.archive.client.ArchiveException;
import io.aeron.exceptions.AeronException;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.agrona.ErrorHandler;
import org.agrona.concurrent.AgentTerminationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Classifies the errors that Aeron's threads report. They carry on after nearly anything, which is right for a lost peer and wrong for
 * a failed disk.
 */
final class ClusterErrorHandler implements ErrorHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterErrorHandler.class);

    private final AtomicReference<@Nullable UncrossException> failure = new AtomicReference<>();
    private final List<Thread> waiting = new CopyOnWriteArrayList<>();
    private volatile String latest = "";
    private volatile boolean closing;

    @Override
    public void onError(Throwable error) {
        OutOfMemory.exitIfCauseOf(error);
        if (closing) {
            return;
        }
        if (error instanceof AgentTerminationException && error.getCause() == null) {
            fail("the consensus module stopped" + (latest.isEmpty() ? "" : " after: " + latest));
        } else if (error instanceof AgentTerminationException || isFatal(error)) {
            fail(describe(error));
        } else if (isOfCategory(error, AeronException.Category.WARN)) {
            LOG.debug("Aeron reported an event", error);
        } else if (!describe(error).equals(latest)) {
            latest = describe(error);
            NodeLog.warn("cluster: " + latest);
        }
    }

    /** For the archive, where an error on a file means that the log may not hold what it should. */
    void onArchiveError(Throwable error) {
        OutOfMemory.exitIfCauseOf(error);
        if (error instanceof IOException || error.getCause() instanceof IOException) {
            fail("cannot keep the cluster's log: " + describe(error));
        } else {
            onError(error);
        }
    }

    /** A thread whose death fails the member, and that does not keep the process alive. */
    Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "uncross-cluster");
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((dead, error) -> {
            OutOfMemory.exitIfCauseOf(error);
            fail(dead.getName() + " died: " + describe(error));
        });
        return thread;
    }

    /** The same for the consensus module or the service, which may wait for each other without end. */
    Thread newWaitingThread(Runnable task) {
        Thread thread = newThread(task);
        waiting.add(thread);
        return thread;
    }

    void interruptWaits() {
        waiting.forEach(Thread::interrupt);
    }

    /** Only the first failure counts. */
    void fail(UncrossException why) {
        failure.compareAndSet(null, why);
    }

    private void fail(String why) {
        fail(UncrossException.failed(why));
    }

    void throwIfFailed() {
        UncrossException why = failure.get();
        if (why != null) {
            throw why;
        }
    }

    /** From now on the components close one by one, and the errors of those that are left mean nothing. */
    void onClosing() {
        closing = true;
    }

    static String describe(Throwable error) {
        Throwable cause = error;
        while (!(cause instanceof UncrossException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (cause instanceof ArchiveException archive && archive.errorCode() == ArchiveException.STORAGE_SPACE) {
            return "the disk is full, and the cluster's log needs 128 MB free: make room, and start the member again";
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                .replaceFirst("^(ERROR|WARN|FATAL) - ", "")
                .replace('\n', ' ');
    }

    private static boolean isOfCategory(Throwable error, AeronException.Category category) {
        return error instanceof AeronException aeron && aeron.category() == category;
    }

    private static boolean isFatal(Throwable error) {
        return error instanceof Error
                || isOfCategory(error, AeronException.Category.FATAL)
                || (error instanceof ArchiveException archive && archive.errorCode() == ArchiveException.STORAGE_SPACE)
                || String.valueOf(error.getMessage()).contains("checksum mismatch")
                || String.valueOf(error.getMessage()).contains("log must be contiguous");
    }
}
