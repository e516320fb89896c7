package io.uncross.protocol.text;

/** Reads a time outside a command file, by the same rules as inside one. */
public final class Times {
    private Times() {}

    /** Unix seconds, from those or from ISO 8601. Throws an {@link IllegalArgumentException} that says what is wrong. */
    public static long parse(String typed) {
        try {
            return Literals.time(typed);
        } catch (InvalidValueException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
