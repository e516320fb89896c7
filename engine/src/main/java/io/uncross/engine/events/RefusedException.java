package io.uncross.engine.events;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Refuses a command that is off the hot path. It is only ever thrown before anything has changed. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorCode error;
    private final String field;
    private final String rule;
    private final long bound;
    private final int boundPlaces;

    public RefusedException(ErrorCode error, String field, String rule) {
        this(error, field, rule, Decimals.ABSENT, 0);
    }

    public RefusedException(ErrorCode error, String field, String rule, long bound, int boundPlaces) {
        super(field + " " + rule, null, false, false);
        this.error = error;
        this.field = field;
        this.rule = rule;
        this.bound = bound;
        this.boundPlaces = boundPlaces;
    }

    public static void require(boolean holds, ErrorCode error, String field, String rule) {
        if (!holds) {
            throw new RefusedException(error, field, rule);
        }
    }

    /** The same, with the number that the rule speaks of, in units of {@code 10^-places}. */
    public static void require(boolean holds, ErrorCode error, String field, String rule, long bound, int places) {
        if (!holds) {
            throw new RefusedException(error, field, rule, bound, places);
        }
    }

    /** Returns what was looked up, or refuses if there was nothing. */
    public static <T> T found(@Nullable T value, ErrorCode error, String field, String rule) {
        if (value == null) {
            throw new RefusedException(error, field, rule);
        }
        return value;
    }

    /** This refusal as the cause of another. */
    public RefusedException as(ErrorCode outerError, String outerField, String lead) {
        return new RefusedException(outerError, outerField, lead + field + " " + rule, bound, boundPlaces);
    }

    /** Notes this in a refusal, and returns false. */
    public boolean noteIn(Refusal refusal) {
        return refusal.because(error, field, rule, bound, boundPlaces);
    }
}
