package io.uncross.engine.exchange;

import io.uncross.engine.events.Command;
import io.uncross.engine.orders.BatchCommands;
import io.uncross.engine.orders.Desk;
import io.uncross.engine.orders.OrderCommands;
import io.uncross.protocol.sbe.BatchCancelDerivativeOrdersDecoder;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersDecoder;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderDecoder;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;

/**
 * Who handles each command that places, cancels or replaces orders. Nearly all commands are these, so they share one
 * handler, which the compiler can see through.
 */
final class OrderRoutes {
    private final OrderCommands orders;
    private final BatchCommands batches;
    private final Desk spot;
    private final Desk derivatives;
    private final Desk options;
    private final ReplaceOrderDecoder replace = new ReplaceOrderDecoder();

    // The commands of one job have the same fields in every kind of market, but for the margin that spot lacks.
    private final CreateSpotLimitOrderDecoder spotOrder = new CreateSpotLimitOrderDecoder();
    private final CreateDerivativeLimitOrderDecoder backedOrder = new CreateDerivativeLimitOrderDecoder();
    private final CancelSpotOrderDecoder cancel = new CancelSpotOrderDecoder();

    private final BatchCreateSpotLimitOrdersDecoder createSpots = new BatchCreateSpotLimitOrdersDecoder();
    private final BatchCancelSpotOrdersDecoder cancelSpots = new BatchCancelSpotOrdersDecoder();
    private final BatchCreateDerivativeLimitOrdersDecoder createDerivatives =
            new BatchCreateDerivativeLimitOrdersDecoder();
    private final BatchCancelDerivativeOrdersDecoder cancelDerivatives = new BatchCancelDerivativeOrdersDecoder();
    private final BatchUpdateOrdersDecoder update = new BatchUpdateOrdersDecoder();

    OrderRoutes(Exchange exchange, OrderCommands orders) {
        this.orders = orders;
        spot = exchange.spot;
        derivatives = exchange.derivatives;
        options = exchange.binaryOptions;
        batches = new BatchCommands(exchange.core, spot, derivatives);
    }

    boolean apply(Command command) {
        return switch (command.templateId()) {
            case ReplaceOrderDecoder.TEMPLATE_ID -> orders.replace(command.as(replace));
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID -> createSpot(command, false);
            case CreateSpotMarketOrderDecoder.TEMPLATE_ID -> createSpot(command, true);
            case CreateDerivativeLimitOrderDecoder.TEMPLATE_ID -> createBacked(derivatives, command, false);
            case CreateDerivativeMarketOrderDecoder.TEMPLATE_ID -> createBacked(derivatives, command, true);
            case CreateBinaryOptionsLimitOrderDecoder.TEMPLATE_ID -> createBacked(options, command, false);
            case CreateBinaryOptionsMarketOrderDecoder.TEMPLATE_ID -> createBacked(options, command, true);
            case CancelSpotOrderDecoder.TEMPLATE_ID -> cancel(spot, command);
            case CancelDerivativeOrderDecoder.TEMPLATE_ID -> cancel(derivatives, command);
            case CancelBinaryOptionsOrderDecoder.TEMPLATE_ID -> cancel(options, command);
            case BatchCreateSpotLimitOrdersDecoder.TEMPLATE_ID -> batches.create(command.as(createSpots));
            case BatchCancelSpotOrdersDecoder.TEMPLATE_ID -> batches.cancel(command.as(cancelSpots));
            case BatchCreateDerivativeLimitOrdersDecoder.TEMPLATE_ID -> batches.create(command.as(createDerivatives));
            case BatchCancelDerivativeOrdersDecoder.TEMPLATE_ID -> batches.cancel(command.as(cancelDerivatives));
            case BatchUpdateOrdersDecoder.TEMPLATE_ID -> batches.update(command.as(update));
            default -> throw new IllegalArgumentException("template " + command.templateId() + " is not about orders");
        };
    }

    private boolean createSpot(Command command, boolean isMarket) {
        return orders.create(spot, command.sender(), command.as(spotOrder).order(), isMarket);
    }

    private boolean createBacked(Desk desk, Command command, boolean isMarket) {
        return orders.create(desk, command.sender(), command.as(backedOrder).order(), backedOrder.backing(), isMarket);
    }

    private boolean cancel(Desk desk, Command command) {
        return orders.cancel(desk, command.sender(), command.as(cancel).order());
    }
}
