package io.uncross.engine.hostile;

import io.uncross.engine.events.EventLog;
import io.uncross.engine.hostile.ExchangeState.BalanceKey;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.MarketSettledDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderTriggeredDecoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.PriceUpdateDecoder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.DirectBuffer;

/** The events of one command that the checks read. */
final class Effects implements EventLog.Reader {
    /** Money that left an insurance fund. */
    record FundPayment(int fund, BalanceKey to, BigDecimal amount) {}

    final List<FundPayment> fundPayments = new ArrayList<>();

    /** The orders that were filled, cancelled, replaced or triggered. */
    final Set<Long> touchedOrders = new HashSet<>();

    /** By ticker: the price of a settlement, 0 for a refund; what a liquidated position paid out; the new cumulative funding. */
    final Map<String, BigDecimal> settlements = new HashMap<>();

    final Map<String, BigDecimal> liquidationPayouts = new HashMap<>();
    final Map<String, BigDecimal> funding = new HashMap<>();
    final List<BigDecimal> prices = new ArrayList<>();

    /** A word for each event that is worth counting. */
    final List<String> labels = new ArrayList<>();

    final LiquidationEffects liquidations;

    final TradingEvents trading = new TradingEvents();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final ExchangeState names;

    /** Takes the names from the state before the command. None of these events is about a market that it launches. */
    Effects(ExchangeState names) {
        this.names = names;
        liquidations = new LiquidationEffects(names, labels);
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        trading.onEvent(buffer, offset, names);
        liquidations.onEvent(buffer, offset);
        switch (Templates.templateId(buffer, offset)) {
            case PostingDecoder.TEMPLATE_ID -> add(new PostingDecoder().wrapAndApplyHeader(buffer, offset, header));
            case FillDecoder.TEMPLATE_ID -> {
                var fill = new FillDecoder().wrapAndApplyHeader(buffer, offset, header);
                touchedOrders.add(fill.orderId());
                labels.add("fills in "
                        + names.markets.get(names.ticker(fill.market())).kind());
            }
            case OrderCancelledDecoder.TEMPLATE_ID -> {
                var cancel = new OrderCancelledDecoder().wrapAndApplyHeader(buffer, offset, header);
                touchedOrders.add(cancel.orderId());
                labels.add("cancels as " + cancel.reason());
            }
            case MarketSettledDecoder.TEMPLATE_ID -> {
                var settled = new MarketSettledDecoder().wrapAndApplyHeader(buffer, offset, header);
                settlements.put(names.ticker(settled.market()), Numbers.orZero(settled.price()));
                labels.add("settlements");
                if (settled.missing().mantissa() > 0) {
                    labels.add("settlements with a haircut");
                }
            }
            case PositionLiquidatedDecoder.TEMPLATE_ID -> {
                var closed = new PositionLiquidatedDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (closed.liquidator() != Templates.OPERATOR) {
                    liquidationPayouts.put(names.ticker(closed.market()), Numbers.of(closed.payout()));
                }
                labels.add("liquidations");
            }
            case FundingUpdateDecoder.TEMPLATE_ID -> {
                var step = new FundingUpdateDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (step.rate().mantissa() != Decimals.ABSENT) {
                    funding.put(names.ticker(step.market()), Numbers.of(step.cumulativeFunding()));
                    labels.add("funding steps");
                }
            }
            case PriceUpdateDecoder.TEMPLATE_ID ->
                prices.add(Numbers.of(new PriceUpdateDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .price()));
            case OrderTriggeredDecoder.TEMPLATE_ID -> {
                touchedOrders.add(new OrderTriggeredDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .orderId());
                labels.add("triggers");
            }
            case OrderAcceptedDecoder.TEMPLATE_ID ->
                touchedOrders.add(new OrderAcceptedDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .replacedId());
            default -> {}
        }
    }

    private void add(PostingDecoder posting) {
        BigDecimal amount = Numbers.of(posting.amount());
        if (amount.signum() > 0) {
            labels.add("postings of " + posting.reason());
        } else if (posting.at().place() == Place.INSURANCE_FUND) {
            BalanceKey to =
                    names.key(posting.counterPlace(), posting.counterOwner(), posting.counterNumber(), posting.denom());
            fundPayments.add(new FundPayment(posting.at().owner(), to, amount.negate()));
        }
    }
}
