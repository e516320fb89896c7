package io.uncross.replay;

import java.math.BigDecimal;
import java.util.Locale;

/** Spells values as the answers to commands do. */
public final class TextForms {
    private TextForms() {}

    /** With no exponent, and no zeros at the end of the fraction. */
    public static String plain(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }

    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
