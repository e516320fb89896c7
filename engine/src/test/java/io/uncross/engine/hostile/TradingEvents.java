package io.uncross.engine.hostile;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FillRole;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderAcceptedV1Decoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.sbe.TradeKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agrona.DirectBuffer;

/** The fills and cancels of one command, with enough detail to check an auction. */
final class TradingEvents {
    record OrderFill(
            long orderId,
            String account,
            String market,
            boolean buy,
            FillRole role,
            BigDecimal quantity,
            boolean inAuction) {}

    record OrderCancel(long orderId, String market, CancelReason reason) {}

    final List<OrderFill> fills = new ArrayList<>();
    final List<OrderCancel> cancels = new ArrayList<>();
    /** The markets in which it placed an order, and those of its orders that are guarded. */
    final Set<String> placedIn = new HashSet<>();

    final Set<Long> placedGuarded = new HashSet<>();

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    /** An auction's fills follow its public trade, and add up to its quantity on each side. */
    private BigDecimal leftOfAuction = BigDecimal.ZERO;

    List<OrderFill> fillsOf(long orderId) {
        return fills.stream().filter(fill -> fill.orderId == orderId).toList();
    }

    void onEvent(DirectBuffer buffer, int offset, ExchangeState names) {
        switch (Templates.templateId(buffer, offset)) {
            case TradeDecoder.TEMPLATE_ID -> {
                var trade = new TradeDecoder().wrapAndApplyHeader(buffer, offset, header);
                leftOfAuction = Numbers.of(trade.quantity())
                        .multiply(BigDecimal.valueOf(trade.kind() == TradeKind.AUCTION ? 2 : 0));
            }
            case FillDecoder.TEMPLATE_ID -> {
                var fill = new FillDecoder().wrapAndApplyHeader(buffer, offset, header);
                BigDecimal quantity = Numbers.of(fill.quantity());
                fills.add(new OrderFill(
                        fill.orderId(),
                        names.accountName(fill.subaccount().account()),
                        names.ticker(fill.market()),
                        fill.side() == Side.BUY,
                        fill.role(),
                        quantity,
                        leftOfAuction.signum() > 0));
                leftOfAuction = leftOfAuction.subtract(quantity);
            }
            case OrderCancelledDecoder.TEMPLATE_ID -> {
                var cancel = new OrderCancelledDecoder().wrapAndApplyHeader(buffer, offset, header);
                cancels.add(new OrderCancel(cancel.orderId(), names.ticker(cancel.market()), cancel.reason()));
            }
            case OrderAcceptedDecoder.TEMPLATE_ID -> {
                var accepted = new OrderAcceptedV1Decoder().wrapAndApplyHeader(buffer, offset, header);
                placedIn.add(names.ticker(accepted.order().market()));
                if (ControlsState.isGuarded(accepted.selfTrade())) {
                    placedGuarded.add(accepted.order().orderId());
                }
            }
            default -> {}
        }
    }
}
