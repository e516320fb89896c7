package io.uncross.protocol;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Trouble that a user can act on. Its message names the cause in one line, and the command line prints it with no stack
 * trace. Any other exception is a bug.
 */
public class UncrossException extends RuntimeException {
    /** The exit status when a check failed, or the work could not be finished. */
    public static final int FAILED = 1;

    /** The exit status when an argument or a file cannot be used. */
    public static final int UNUSABLE = 2;

    private static final long serialVersionUID = 1L;

    private final int exitStatus;

    protected UncrossException(int exitStatus, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exitStatus = exitStatus;
    }

    public static UncrossException failed(String message) {
        return new UncrossException(FAILED, message, null);
    }

    /** A failure to do something, such as "cannot write FILE". The system's reason is appended. */
    public static UncrossException failed(String what, IOException cause) {
        return new UncrossException(FAILED, what + ": " + reason(cause), cause);
    }

    public static UncrossException unusable(String message) {
        return new UncrossException(UNUSABLE, message, null);
    }

    /** An input that cannot be used, such as "cannot read FILE". The system's reason is appended. */
    public static UncrossException unusable(String what, IOException cause) {
        return new UncrossException(UNUSABLE, what + ": " + reason(cause), cause);
    }

    /**
     * A failure to use a file or a directory. A wrong path or a missing right is unusable input. Any other cause, such as a
     * full disk, may pass, so that it is worth trying again.
     */
    public static UncrossException ofFile(String what, IOException cause) {
        boolean lasting = cause instanceof NoSuchFileException
                || cause instanceof AccessDeniedException
                || cause instanceof FileAlreadyExistsException
                || cause instanceof NotDirectoryException
                || reason(cause).matches("(Not|Is) a directory|File name too long");
        return lasting ? unusable(what, cause) : failed(what, cause);
    }

    public int exitStatus() {
        return exitStatus;
    }

    /** The commonest file exceptions say what went wrong only by their type. */
    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "it already exists";
        }
        if (cause instanceof NotDirectoryException) {
            return "not a directory";
        }
        String reason = cause instanceof FileSystemException file ? file.getReason() : cause.getMessage();
        return Objects.requireNonNullElse(reason, cause.getClass().getSimpleName());
    }
}
