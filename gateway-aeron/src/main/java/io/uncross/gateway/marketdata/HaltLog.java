package io.uncross.gateway.marketdata;

import io.uncross.journal.log.LogThrottle;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import java.util.Locale;
import org.agrona.collections.Int2ObjectHashMap;

/** Logs each market that stops trading, by its status or by its trading mode, and each that trades again. */
final class HaltLog {
    private static final String TRADING = "";

    private final Int2ObjectHashMap<String> causes = new Int2ObjectHashMap<>();
    private final LogThrottle log = new LogThrottle(1000);

    /** The first that it hears of a market is no change. */
    void onMarket(MarketUpdateV1Decoder market) {
        String cause = causeOfHalt(market);
        String before = causes.put(market.id(), cause);
        if (before == null || before.equals(cause) || !log.tryAdmit()) {
            return;
        }
        if (cause.equals(TRADING)) {
            log.info("market resumed: " + market.ticker());
        } else {
            log.warn("market halted: " + market.ticker() + " " + cause);
        }
    }

    /** Empty for a market that trades. */
    static String causeOfHalt(MarketUpdateV1Decoder market) {
        if (market.status() != MarketStatus.ACTIVE) {
            return "is " + market.status().name().toLowerCase(Locale.ROOT);
        }
        return switch (market.tradingMode()) {
            case NULL_VAL, NONE, OPEN -> TRADING;
            default -> "has the trading mode " + market.tradingMode().name().toLowerCase(Locale.ROOT);
        };
    }
}
