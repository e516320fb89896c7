package io.uncross.replay.export;

/** How the lines of a table are written. */
public enum TableFormat {
    /** RFC 4180, with a header. */
    CSV,

    /** A JSON object a line. */
    JSONL
}
