package io.uncross.replay.orders;

import static io.uncross.protocol.Decimals.toBigDecimal;

import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.OrderRestedDecoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.sbe.TradeKind;
import io.uncross.protocol.sbe.TradingMode;
import io.uncross.replay.EventContext;
import io.uncross.replay.JournalCommand;
import io.uncross.replay.TextForms;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Works out a market's auction from the events of one block. The engine publishes an auction's trade and then its
 * fills, and says nothing of how it chose the price, so that is derived from the orders that were live at the trade.
 */
final class AuctionReader implements EventContext.Observer {
    private static final Comparator<TrackedOrder> BY_TURN = Comparator.comparing(TrackedOrder::side)
            .thenComparing(order -> order.side() == Side.BUY ? order.price().negate() : order.price())
            .thenComparing(order -> order.stage() == OrderStage.NEW)
            .thenComparingLong(TrackedOrder::id);

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final EventContext context;
    private final OrderTracker tracker;
    private final int market;

    /** As they were before the auction. */
    private final Map<Long, TrackedOrder> entrants = new HashMap<>();

    private final Map<Long, BigDecimal> filled = new HashMap<>();
    private final Map<Long, CancelReason> cancelled = new HashMap<>();
    private boolean isEnding;
    private boolean inCall;
    private boolean beganInCall;
    private @Nullable BigDecimal mark;
    private @Nullable BigDecimal reference;
    private @Nullable BigDecimal price;
    private BigDecimal quantity = BigDecimal.ZERO;
    private BigDecimal fillsToCome = BigDecimal.ZERO;
    private BigDecimal tradedOutside = BigDecimal.ZERO;

    /** It must be added to the context before the tracker. */
    AuctionReader(EventContext context, OrderTracker tracker, int market) {
        this.context = context;
        this.tracker = tracker;
        this.market = market;
    }

    /** Is told of each command before it is applied. */
    void beforeCommand(JournalCommand command) {
        isEnding = command.template() == EndBlockDecoder.TEMPLATE_ID;
        beganInCall = inCall;
    }

    @Override
    public void onStateRow(int template, DirectBuffer buffer, int offset) {
        onEvent(template, buffer, offset);
    }

    @Override
    public void onEvent(int template, DirectBuffer buffer, int offset) {
        switch (template) {
            case MarketUpdateV1Decoder.TEMPLATE_ID -> {
                var update = new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                inCall = update.id() == market ? update.tradingMode() == TradingMode.CALL : inCall;
            }
            case MarkPriceDecoder.TEMPLATE_ID -> {
                var update = new MarkPriceDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (update.market() == market && price == null && update.price().mantissa() > 0) {
                    mark = toBigDecimal(update.price());
                }
            }
            case TradeDecoder.TEMPLATE_ID -> onTrade(new TradeDecoder().wrapAndApplyHeader(buffer, offset, header));
            case FillDecoder.TEMPLATE_ID -> onFill(new FillDecoder().wrapAndApplyHeader(buffer, offset, header));
            case OrderRestedDecoder.TEMPLATE_ID ->
                enterIfNew(new OrderRestedDecoder()
                        .wrapAndApplyHeader(buffer, offset, header)
                        .orderId());
            case OrderCancelledDecoder.TEMPLATE_ID -> {
                var event = new OrderCancelledDecoder().wrapAndApplyHeader(buffer, offset, header);
                enterIfNew(event.orderId());
                if (entrants.containsKey(event.orderId())) {
                    cancelled.put(event.orderId(), event.reason());
                }
            }
            default -> {}
        }
    }

    /** Once the block has ended. */
    AuctionExplanation explanation() {
        List<AuctionExplanation.AuctionOrder> orders =
                entrants.values().stream().sorted(BY_TURN).map(this::describe).toList();
        if (price == null) {
            return new AuctionExplanation(null, whyNothingTraded(), orders, tradedOutside);
        }
        var facts = new AuctionExplanation.ClearingFacts(
                price,
                quantity,
                tradedLimits(Side.BUY).min(Comparator.naturalOrder()).orElseThrow(),
                tradedLimits(Side.SELL).max(Comparator.naturalOrder()).orElseThrow(),
                reference,
                mark);
        String reopening = beganInCall ? "This auction ended a call, so the old book gave no reference price. " : "";
        return new AuctionExplanation(facts, reopening + ClearingRule.of(facts).explain(facts), orders, tradedOutside);
    }

    private void onTrade(TradeDecoder trade) {
        if (trade.market() != market) {
            return;
        }
        if (trade.kind() != TradeKind.AUCTION) {
            tradedOutside = tradedOutside.add(toBigDecimal(trade.quantity()));
            return;
        }
        price = toBigDecimal(trade.price());
        quantity = toBigDecimal(trade.quantity());
        fillsToCome = quantity.add(quantity);
        Optional<BigDecimal> bid = restingLimits(Side.BUY).max(Comparator.naturalOrder());
        Optional<BigDecimal> ask = restingLimits(Side.SELL).min(Comparator.naturalOrder());
        int scale = price.scale();
        reference = beganInCall
                ? null
                : Stream.concat(bid.stream(), ask.stream())
                        .reduce(ClearingRule::mean)
                        .map(middle -> middle.setScale(scale, RoundingMode.DOWN))
                        .orElse(null);
    }

    private void onFill(FillDecoder fill) {
        TrackedOrder order = tracker.find(fill.orderId());
        if (fillsToCome.signum() > 0 && order != null) {
            entrants.put(order.id(), order);
            filled.put(order.id(), toBigDecimal(fill.quantity()));
            fillsToCome = fillsToCome.subtract(toBigDecimal(fill.quantity()));
        }
    }

    /** A new order leaves the auction by a fill, by resting, or by being cancelled. */
    private void enterIfNew(long id) {
        TrackedOrder order = tracker.find(id);
        if (isEnding && order != null && order.market() == market && order.stage() == OrderStage.NEW) {
            entrants.putIfAbsent(id, order);
        }
    }

    private Stream<BigDecimal> restingLimits(Side side) {
        return tracker.all()
                .filter(order ->
                        order.market() == market && order.side() == side && order.stage() == OrderStage.RESTING)
                .map(TrackedOrder::price);
    }

    private Stream<BigDecimal> tradedLimits(Side side) {
        return entrants.values().stream()
                .filter(order -> order.side() == side && filled.containsKey(order.id()))
                .map(TrackedOrder::price);
    }

    private String whyNothingTraded() {
        if (inCall) {
            return "The market was in a call, so its new orders wait for the reopening auction.";
        }
        if (entrants.isEmpty()) {
            return "The block had no new limit order in this market, so there was no auction.";
        }
        return cancelled.isEmpty()
                ? "No buy's limit reached a sell's, so nothing traded."
                : "Once the cancelled orders were left out, no buy's limit reached a sell's, so nothing traded.";
    }

    private AuctionExplanation.AuctionOrder describe(TrackedOrder order) {
        BigDecimal traded = filled.getOrDefault(order.id(), BigDecimal.ZERO);
        CancelReason reason = cancelled.get(order.id());
        String outcome = reason != null
                ? "cancelled: " + TextForms.word(reason)
                : traded.compareTo(order.unfilled()) == 0 ? "filled" : "rests";
        return new AuctionExplanation.AuctionOrder(
                order.id(),
                context.names().subaccountName(order.account(), order.number()),
                order.cid(),
                TextForms.word(order.side()),
                order.type(),
                order.stage() == OrderStage.NEW,
                order.price(),
                order.unfilled(),
                traded,
                outcome);
    }
}
