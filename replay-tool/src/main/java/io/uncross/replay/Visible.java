package io.uncross.replay;

/** Keeps a user's text from steering a terminal, or from turning the text around it. */
final class Visible {
    private Visible() {}

    /** Writes control and format characters as escapes, but for those allowed. */
    static String spellOut(String text, String allowed) {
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
