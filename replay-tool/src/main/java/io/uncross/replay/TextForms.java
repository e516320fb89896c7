package io.uncross.replay;

import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Spells values as the answers to commands do. */
public final class TextForms {
    private static final Map<Enum<?>, String> WORDS = new ConcurrentHashMap<>();

    private TextForms() {}

    /** With no exponent, and no zeros at the end of the fraction. */
    public static String plain(BigDecimal amount) {
        return amount.signum() == 0 ? "0" : amount.stripTrailingZeros().toPlainString();
    }

    public static String word(Enum<?> value) {
        return WORDS.computeIfAbsent(value, each -> each.name().toLowerCase(Locale.ROOT));
    }

    /** The order's type, or for a plain one limit or market. */
    public static String typeOf(LiveOrderFieldsDecoder order) {
        if (order.type() != OrderType.NONE) {
            return word(order.type());
        }
        return order.stage() == OrderStage.MARKET ? "market" : "limit";
    }
}
