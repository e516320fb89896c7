package io.uncross.replay;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.TimeInForce;
import java.math.BigDecimal;
import java.time.Instant;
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

    /** The order's type. A plain one is limit or market, or else ioc or fok. */
    public static String typeOf(LiveOrderFieldsDecoder order, TimeInForce timeInForce) {
        if (timeInForce == TimeInForce.IOC || timeInForce == TimeInForce.FOK) {
            return word(timeInForce);
        }
        if (order.type() != OrderType.NONE) {
            return word(order.type());
        }
        return order.stage() == OrderStage.MARKET ? "market" : "limit";
    }

    /** A block's time in ISO 8601. Before the first block there is none, and it is empty. */
    public static String utc(long block, long time) {
        return block == 0 ? "" : Instant.ofEpochSecond(time).toString();
    }

    /** The value of a decimal that may be absent. */
    public static BigDecimal orZero(OptionalDecimalDecoder value) {
        return Decimals.isPresent(value) ? BigDecimal.valueOf(value.mantissa(), -value.exponent()) : BigDecimal.ZERO;
    }
}
