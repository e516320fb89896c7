package io.uncross.gateway.marketdata;

import io.uncross.journal.log.LogThrottle;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import java.util.Locale;
import org.agrona.collections.Int2ObjectHashMap;

/** Logs each market that stops trading, or trades again. */
final class HaltLog {
    private final Int2ObjectHashMap<MarketStatus> statuses = new Int2ObjectHashMap<>();
    private final LogThrottle log = new LogThrottle(1000);

    /** The first that it hears of a market is no change. */
    void onMarket(MarketUpdateDecoder market) {
        MarketStatus status = market.status();
        MarketStatus before = statuses.put(market.id(), status);
        if (before == null || before == status || !log.tryAdmit()) {
            return;
        }
        if (status == MarketStatus.ACTIVE) {
            log.info("market resumed: " + market.ticker());
        } else {
            log.warn(
                    "market halted: " + market.ticker() + " is " + status.name().toLowerCase(Locale.ROOT));
        }
    }
}
