package io.uncross.engine.pipeline;

import io.uncross.protocol.UncrossException;
import java.io.IOException;

/** Why a node had to stop. The message is complete, and fit to show to the operator. */
public final class PipelineException extends UncrossException {
    private static final long serialVersionUID = 1;

    PipelineException(String what, Throwable cause) {
        super(FAILED, what + ": " + describe(cause), cause);
    }

    private PipelineException(PipelineException first) {
        super(FAILED, String.valueOf(first.getMessage()), first);
    }

    /** A copy, since an exception that both a try block and its resource throw cannot suppress itself. */
    PipelineException again() {
        return new PipelineException(this);
    }

    /** Names what failed, unless a part further in already has. */
    static PipelineException of(String what, Throwable cause) {
        return cause instanceof PipelineException named ? named : new PipelineException(what, cause);
    }

    /** An I/O error explains itself. Anything else is a bug, and its place matters. */
    private static String describe(Throwable cause) {
        if ((cause instanceof IOException || cause instanceof UncrossException) && cause.getMessage() != null) {
            return cause.getMessage();
        }
        StackTraceElement[] stack = cause.getStackTrace();
        return stack.length == 0 ? cause.toString() : cause + " at " + stack[0];
    }
}
