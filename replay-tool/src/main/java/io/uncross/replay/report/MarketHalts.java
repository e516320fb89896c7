package io.uncross.replay.report;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarketSettledDecoder;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.replay.EventContext;
import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.agrona.DirectBuffer;

/** Notes each time that a market stops trading, trades again or is settled. */
final class MarketHalts implements EventContext.Observer {
    private static final String TRADING = "trading";

    final LatestEntries log = new LatestEntries();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final Map<Integer, String> conditions = new HashMap<>();
    private final EventContext context;
    private long stops;

    MarketHalts(EventContext context) {
        this.context = context;
    }

    /** How often a market went from trading to anything else. */
    long stops() {
        return stops;
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        if (template == MarketUpdateV1Decoder.TEMPLATE_ID) {
            onUpdate(new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header));
        } else if (template == MarketSettledDecoder.TEMPLATE_ID) {
            onSettlement(new MarketSettledDecoder().wrapAndApplyHeader(buffer, offset, header));
        }
    }

    private void onUpdate(MarketUpdateV1Decoder market) {
        String now = market.status() != MarketStatus.ACTIVE
                ? TextForms.word(market.status())
                : switch (market.tradingMode()) {
                    case CALL -> "in a call";
                    case POST_ONLY, CANCEL_ONLY, HALTED ->
                        TextForms.word(market.tradingMode()).replace('_', '-');
                    default -> TRADING;
                };
        String before = Objects.requireNonNullElse(conditions.put(market.id(), now), TRADING);
        if (!now.equals(before)) {
            stops += before.equals(TRADING) ? 1 : 0;
            log.add(context, market.ticker(), now.equals(TRADING) ? "Trading again" : "Now " + now);
        }
    }

    private void onSettlement(MarketSettledDecoder settled) {
        String how = Decimals.isPresent(settled.price())
                ? "Settled at " + AuditPage.grouped(TextForms.orZero(settled.price()))
                : "Refunded";
        BigDecimal missing = toBigDecimal(settled.missing());
        log.add(
                context,
                context.names().ticker(settled.market()),
                how
                        + (missing.signum() == 0
                                ? ""
                                : "; traders bore a loss of " + AuditPage.grouped(missing) + " "
                                        + context.denomsOf(settled.market()).quote()));
    }
}
