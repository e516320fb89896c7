package io.uncross.cli.options;

import io.uncross.protocol.UncrossException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time in options, such as {@code 250us}, {@code 1ms} or {@code 1.5s}. */
public final class Durations {
    private static final Pattern FORM = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,3})?) ?(us|µs|ms|s)");
    private static final Map<String, Integer> NANO_DIGITS = Map.of("us", 3, "µs", 3, "ms", 6, "s", 9);

    private Durations() {}

    /** A bare number is refused unless it is 0, since its unit would be a guess. */
    public static Duration parse(String option, String text, String expected) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher form = FORM.matcher(text.toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw UncrossException.unusable(option + " must be " + expected + ", not '" + text + "'");
        }
        int digits = Objects.requireNonNull(NANO_DIGITS.get(form.group(2)));
        return Duration.ofNanos(
                new BigDecimal(form.group(1)).movePointRight(digits).longValueExact());
    }
}
