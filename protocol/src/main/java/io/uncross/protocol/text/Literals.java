package io.uncross.protocol.text;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.WireDecimal;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers and times as people type them. Each is read exactly, or refused. */
final class Literals {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,9})?");
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[\\d.]*\\d[, '_\u00a0\u202f]\\d[\\d,. '_\u00a0\u202f]*");
    private static final Pattern DATE = Pattern.compile("[+-]?\\d{4,}-\\d\\d-\\d\\d");
    private static final Pattern LOCAL_TIME = Pattern.compile(DATE + "T[\\d:.]+");

    private Literals() {}

    static WireDecimal decimal(String typed) {
        WireDecimal plain = plainDecimal(typed);
        return plain != null ? plain : WireDecimal.of(number(typed));
    }

    /** The text that reads as this decimal. */
    static String format(long mantissa, int exponent) {
        return exponent == Decimals.TOO_MANY_DIGITS && mantissa != 0
                ? Long.signum(mantissa) + "e999"
                : Decimals.format(mantissa, exponent);
    }

    static long integer(String typed) {
        WireDecimal plain = plainDecimal(typed);
        if (plain != null && plain.exponent() == 0) {
            return plain.mantissa();
        }
        BigDecimal value = number(typed).stripTrailingZeros();
        if (value.scale() > 0) {
            throw InvalidValueException.of(typed, "is not a whole number");
        }
        try {
            return value.longValueExact();
        } catch (ArithmeticException e) {
            throw InvalidValueException.of(typed, "is too large");
        }
    }

    /** Unix seconds, from those or from ISO 8601. */
    static long time(String typed) {
        if (plainDecimal(typed) == null && !NUMBER.matcher(typed.strip()).matches()) {
            return isoTime(typed);
        }
        long seconds = integer(typed);
        if (seconds > Templates.MAX_TIME) {
            throw InvalidValueException.of(
                    typed, "is after the year 9999, so it looks like milliseconds; give Unix seconds");
        }
        return seconds;
    }

    /** A time that {@link #time} would take for milliseconds is spelt out, so that it reaches the engine as it was. */
    static Json formatTime(long seconds) {
        if (seconds <= Templates.MAX_TIME) {
            return Json.number(seconds);
        }
        long latest = OffsetDateTime.MAX.withOffsetSameLocal(ZoneOffset.UTC).toEpochSecond();
        return Json.string(Instant.ofEpochSecond(Math.min(seconds, latest)).toString());
    }

    private static long isoTime(String typed) {
        String text = typed.strip().toUpperCase(Locale.ROOT).replaceFirst("(?<=-\\d\\d) (?=\\d)", "T");
        text = text.replaceFirst(" ?UTC$", "Z").replaceFirst("(?<=:\\d\\d) ?([+-]\\d\\d):?(\\d\\d)$", "$1:$2");
        if (LOCAL_TIME.matcher(text).matches()) {
            throw InvalidValueException.of(
                    typed, "is ambiguous without a time zone; end it with Z or an offset such as +01:00");
        }
        try {
            if (DATE.matcher(text).matches()) {
                return LocalDate.parse(text).atStartOfDay().toEpochSecond(ZoneOffset.UTC);
            }
            OffsetDateTime time = OffsetDateTime.parse(text);
            if (time.getNano() != 0) {
                throw InvalidValueException.of(typed, "is not a whole second");
            }
            return time.toEpochSecond();
        } catch (DateTimeException e) {
            throw InvalidValueException.of(
                    typed, "is not a time; give Unix seconds or ISO 8601, such as 2024-01-31T12:00:00Z");
        }
    }

    private static BigDecimal number(String typed) {
        String text = typed.strip();
        if (text.length() > CommandReader.MAX_TOKEN_LENGTH) {
            throw InvalidValueException.of(
                    typed, "is longer than the limit of " + CommandReader.MAX_TOKEN_LENGTH + " characters");
        }
        if (NUMBER.matcher(text).matches()) {
            return new BigDecimal(text);
        }
        throw InvalidValueException.of(
                typed,
                GROUPED.matcher(text).matches()
                        ? "is ambiguous; write a number with no comma or separator, and with a point for decimals"
                        : "is not a number");
    }

    /** Nearly every number is a few digits and perhaps a point. Null for any other. */
    private static @Nullable WireDecimal plainDecimal(String text) {
        if (text.isEmpty() || text.length() > WireDecimal.SAFE_DIGITS) {
            return null;
        }
        long mantissa = 0;
        int exponent = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next >= '0' && next <= '9') {
                mantissa = mantissa * 10 + (next - '0');
            } else if (next == '.' && exponent == 0 && i < text.length() - 1) {
                exponent = i + 1 - text.length();
            } else {
                return null;
            }
        }
        for (; exponent < 0 && mantissa % 10 == 0; exponent++) {
            mantissa /= 10;
        }
        return new WireDecimal(mantissa, exponent);
    }
}
