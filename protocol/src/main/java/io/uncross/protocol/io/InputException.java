package io.uncross.protocol.io;

import io.uncross.protocol.UncrossException;

/** A line of a user's file that cannot be used. The message reads {@code FILE: line N: CAUSE}. */
public final class InputException extends UncrossException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED_LENGTH = 80;

    private final long line;
    private final String problem;

    public InputException(String source, long line, String problem) {
        super(UNUSABLE, source + ": line " + line + ": " + problem, null);
        this.line = line;
        this.problem = problem;
    }

    /** A value as it was typed, shortened and in quotes. */
    public static String quote(String typed) {
        return '"' + shorten(typed) + '"';
    }

    /** Cuts a text short if it would drown a message. */
    public static String shorten(String text) {
        return text.codePointCount(0, text.length()) <= MAX_QUOTED_LENGTH
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_LENGTH)) + "...";
    }

    public long line() {
        return line;
    }

    /** The message without the file and the line. */
    public String problem() {
        return problem;
    }
}
