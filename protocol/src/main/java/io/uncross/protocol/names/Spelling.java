package io.uncross.protocol.names;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;

/** Guesses what a mistyped name was meant to be. */
public final class Spelling {
    /** A guess is a courtesy, and must not make a refusal slow. */
    private static final int MAX_CANDIDATES = 10_000;

    private static final int MAX_LENGTH = 128;

    private static final Pattern UNSEEN = Pattern.compile("[\\s\\p{Z}\\p{Cf}]");

    private Spelling() {}

    /** {@code ; did you mean "NAME"?} for the nearest candidate, or nothing if none is near. */
    public static String suggestion(String typed, Collection<String> candidates) {
        if (candidates.size() > MAX_CANDIDATES || typed.length() > MAX_LENGTH) {
            return "";
        }
        String folded = typed.strip().toLowerCase(Locale.ROOT);
        String nearest = null;
        int least = Integer.MAX_VALUE;
        int allowed = Math.max(1, (folded.length() + 2) / 3);
        for (String candidate : candidates) {
            String other = candidate.toLowerCase(Locale.ROOT);
            boolean shortened = isShortFor(folded, other);
            if (shortened || Math.abs(folded.length() - other.length()) <= allowed) {
                int distance = distance(folded, other);
                boolean nearer =
                        nearest == null || distance < least || (distance == least && candidate.compareTo(nearest) < 0);
                if (nearer && (shortened || distance <= allowed)) {
                    nearest = candidate;
                    least = distance;
                }
            }
        }
        return nearest == null ? "" : didYouMean(nearest);
    }

    static String didYouMean(String name) {
        return "; did you mean \"" + name + "\"?";
    }

    /** What is left of a name without its Unicode form, its letter case, and its spaces and invisible characters. */
    static String fold(String name) {
        String plain =
                UNSEEN.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC)).replaceAll("");
        return plain.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /** Whether a name is another with letters left out, as "qty" is "quantity". */
    private static boolean isShortFor(String typed, String name) {
        int matched = 0;
        for (int i = 0; i < name.length() && matched < typed.length(); i++) {
            if (name.charAt(i) == typed.charAt(matched)) {
                matched++;
            }
        }
        return matched == typed.length() && matched >= 3 && matched * 3 >= name.length();
    }

    /** The fewest letters to add, drop, change or swap with a neighbour. */
    private static int distance(String from, String to) {
        int[] beforeLast = new int[to.length() + 1];
        int[] last = new int[to.length() + 1];
        int[] row = new int[to.length() + 1];
        for (int j = 0; j <= to.length(); j++) {
            row[j] = j;
        }
        for (int i = 1; i <= from.length(); i++) {
            int[] spare = beforeLast;
            beforeLast = last;
            last = row;
            row = spare;
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int change = from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1;
                row[j] = Math.min(last[j - 1] + change, Math.min(last[j], row[j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
                }
            }
        }
        return row[to.length()];
    }
}
