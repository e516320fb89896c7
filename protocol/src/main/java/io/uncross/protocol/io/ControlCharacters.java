package io.uncross.protocol.io;

/** Keeps a user's text from steering a terminal, or from turning the text around it. */
public final class ControlCharacters {
    private ControlCharacters() {}

    /** Writes control and format characters as escapes. */
    public static String escape(String text) {
        return escape(text, "");
    }

    /** The same, but for the characters allowed. */
    public static String escape(String text, String allowed) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            boolean hidden = Character.isISOControl(point) || Character.getType(point) == Character.FORMAT;
            if (hidden && allowed.indexOf(point) < 0) {
                safe.append(String.format("\\u%04x", point));
            } else {
                safe.appendCodePoint(point);
            }
        });
        return safe.toString();
    }
}
