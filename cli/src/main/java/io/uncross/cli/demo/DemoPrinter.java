package io.uncross.cli.demo;

import io.uncross.client.Book;
import io.uncross.client.Ladder;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/** Prints the demo's progress line by line. A terminal also gets colours, and a status line that changes in place. */
public final class DemoPrinter {
    private static final String BOLD = "\033[1m";
    private static final String GREEN = "\033[32m";
    private static final String RED = "\033[31m";
    private static final String PLAIN = "\033[0m";
    private static final String CLEAR_LINE = "\r\033[K";

    private final PrintStream out;
    private final boolean interactive;

    public DemoPrinter(PrintStream out, boolean interactive) {
        this.out = out;
        this.interactive = interactive;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
    public void line(String format, Object... values) {
        print("  " + String.format(Locale.ROOT, format, values));
    }

    void heading(String text) {
        print("\n" + styled(BOLD, text));
    }

    void status(String text) {
        if (interactive) {
            out.print(CLEAR_LINE + "  " + text);
        }
    }

    /** Bids on the left and asks on the right, the best of each at the top. */
    void book(Book book) {
        line("%17s | %s", "bids", "asks");
        for (int i = 0; i < Math.max(book.bids().size(), book.asks().size()); i++) {
            line("%s | %s", styled(GREEN, level(book.bids(), i)), styled(RED, level(book.asks(), i)));
        }
    }

    private static String level(List<Ladder.Level> levels, int index) {
        return index < levels.size()
                ? String.format(
                        Locale.ROOT,
                        "%6.2f at %7.2f",
                        levels.get(index).quantity(),
                        levels.get(index).price())
                : " ".repeat(17);
    }

    private String styled(String style, String text) {
        return interactive ? style + text + PLAIN : text;
    }

    private void print(String text) {
        out.println(interactive ? CLEAR_LINE + text : text);
    }
}
