package io.uncross.cli.client;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.TradeDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Public trades as lines of text, kept until they are shown. */
final class TradeTape {
    private final List<String> lines = new ArrayList<>();

    void add(long time, TradeDecoder trade) {
        lines.add("trade " + Instant.ofEpochSecond(time) + "  "
                + Decimals.format(trade.quantity().mantissa(), trade.quantity().exponent()) + " at "
                + Decimals.format(trade.price().mantissa(), trade.price().exponent()) + "  "
                + trade.kind().name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    List<String> lines() {
        return lines;
    }

    void keepLast(int count) {
        lines.subList(0, Math.max(0, lines.size() - count)).clear();
    }
}
