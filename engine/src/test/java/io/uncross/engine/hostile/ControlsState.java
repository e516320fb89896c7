package io.uncross.engine.hostile;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.LiveOrderFieldsDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MarketUpdateV1Decoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.OrderRowV1Decoder;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.sbe.TradingMode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** What {@code state} shows of order options, trading modes and limits. */
final class ControlsState {
    /** An expiry of 0 is none. */
    record OrderDetails(
            long id,
            String subaccount,
            String market,
            boolean buy,
            OrderStage stage,
            BigDecimal price,
            BigDecimal unfilled,
            BigDecimal hold,
            TimeInForce timeInForce,
            long expiresAt,
            boolean guarded) {
        boolean isFillOrKill() {
            return timeInForce == TimeInForce.FOK;
        }

        boolean isImmediate() {
            return isFillOrKill() || timeInForce == TimeInForce.IOC;
        }

        boolean reaches(OrderDetails other) {
            return price.compareTo(other.price) * (buy ? 1 : -1) >= 0;
        }
    }

    /** A cap of 0 is none. */
    record MarketSettings(TradingMode mode, BigDecimal maxPosition, BigDecimal maxOpenInterest) {}

    final Map<Long, OrderDetails> orders = new TreeMap<>();
    final Map<String, MarketSettings> markets = new TreeMap<>();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    static boolean isGuarded(SelfTrade mode) {
        return mode != SelfTrade.NONE && mode != SelfTrade.NULL_VAL;
    }

    List<OrderDetails> ordersIn(String market) {
        return orders.values().stream()
                .filter(order -> order.market.equals(market))
                .toList();
    }

    boolean isOpen(String market) {
        return markets.get(market).mode == TradingMode.OPEN;
    }

    List<?> contents() {
        return List.of(orders, markets);
    }

    void onRow(DirectBuffer buffer, int offset, ExchangeState names) {
        switch (Templates.templateId(buffer, offset)) {
            case OrderRowDecoder.TEMPLATE_ID ->
                add(new OrderRowV1Decoder().wrapAndApplyHeader(buffer, offset, header), names);
            case MarketUpdateDecoder.TEMPLATE_ID ->
                add(new MarketUpdateV1Decoder().wrapAndApplyHeader(buffer, offset, header));
            default -> {}
        }
    }

    private void add(OrderRowV1Decoder row, ExchangeState names) {
        LiveOrderFieldsDecoder order = row.order();
        orders.put(
                order.orderId(),
                new OrderDetails(
                        order.orderId(),
                        names.name(order.subaccount()),
                        names.ticker(order.market()),
                        order.side() == Side.BUY,
                        order.stage(),
                        Numbers.of(order.price()),
                        Numbers.of(order.unfilled()),
                        Numbers.of(row.hold()),
                        row.timeInForce(),
                        Math.max(0, row.expiresAt()),
                        isGuarded(row.selfTrade())));
    }

    private void add(MarketUpdateV1Decoder row) {
        TradingMode mode = row.tradingMode();
        markets.put(
                row.ticker(),
                mode == TradingMode.NULL_VAL
                        ? new MarketSettings(TradingMode.OPEN, BigDecimal.ZERO, BigDecimal.ZERO)
                        : new MarketSettings(
                                mode == TradingMode.NONE ? TradingMode.OPEN : mode,
                                Numbers.orZero(row.maxPosition()),
                                Numbers.orZero(row.maxOpenInterest())));
    }
}
