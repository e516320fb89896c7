package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.BatchCancelDerivativeOrdersDecoder;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersV1Decoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersV1Decoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersV1Decoder;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderDecoder;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderV1Decoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderV1Decoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;

/**
 * Who handles each command that places, cancels or replaces orders. Nearly all commands are these, so they share one
 * handler, which the compiler can see through.
 */
public final class OrderRouter {
    /** The commands for one order have its fields, or its name, at the same place in every kind of market. */
    static final int ORDER = Command.BODY + CreateSpotLimitOrderDecoder.orderEncodingOffset();

    private final OrderHandler spot;
    private final OrderHandler derivatives;
    private final OrderHandler options;
    private final CancelHandler cancels;
    private final BatchHandler batches;
    private final OrderValidator validator;
    private final MarketRegistry markets;
    private final Refusal refusal;

    private final OrderRequest request = new OrderRequest();
    private final CancelRequest cancelRequest = new CancelRequest();

    private final CreateSpotLimitOrderV1Decoder spotOrder = new CreateSpotLimitOrderV1Decoder();
    private final CreateDerivativeLimitOrderV1Decoder marginedOrder = new CreateDerivativeLimitOrderV1Decoder();

    private final BatchCreateSpotLimitOrdersV1Decoder createSpots = new BatchCreateSpotLimitOrdersV1Decoder();
    private final BatchCancelSpotOrdersDecoder cancelSpots = new BatchCancelSpotOrdersDecoder();
    private final BatchCreateDerivativeLimitOrdersV1Decoder createDerivatives =
            new BatchCreateDerivativeLimitOrdersV1Decoder();
    private final BatchCancelDerivativeOrdersDecoder cancelDerivatives = new BatchCancelDerivativeOrdersDecoder();
    private final BatchUpdateOrdersV1Decoder update = new BatchUpdateOrdersV1Decoder();

    public OrderRouter(
            OrderHandler spot,
            OrderHandler derivatives,
            OrderHandler options,
            CancelHandler cancels,
            BatchHandler batches,
            OrderValidator validator,
            MarketRegistry markets,
            Refusal refusal) {
        this.spot = spot;
        this.derivatives = derivatives;
        this.options = options;
        this.cancels = cancels;
        this.batches = batches;
        this.validator = validator;
        this.markets = markets;
        this.refusal = refusal;
    }

    public boolean apply(Command command) {
        return switch (command.templateId()) {
            case ReplaceOrderDecoder.TEMPLATE_ID -> replace(command);
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID -> createSpot(command, false);
            case CreateSpotMarketOrderDecoder.TEMPLATE_ID -> createSpot(command, true);
            case CreateDerivativeLimitOrderDecoder.TEMPLATE_ID -> createMargined(derivatives, command, false);
            case CreateDerivativeMarketOrderDecoder.TEMPLATE_ID -> createMargined(derivatives, command, true);
            case CreateBinaryOptionsLimitOrderDecoder.TEMPLATE_ID -> createMargined(options, command, false);
            case CreateBinaryOptionsMarketOrderDecoder.TEMPLATE_ID -> createMargined(options, command, true);
            case CancelSpotOrderDecoder.TEMPLATE_ID -> cancel(MarketFamily.SPOT, command);
            case CancelDerivativeOrderDecoder.TEMPLATE_ID -> cancel(MarketFamily.DERIVATIVE, command);
            case CancelBinaryOptionsOrderDecoder.TEMPLATE_ID -> cancel(MarketFamily.BINARY_OPTION, command);
            case BatchCreateSpotLimitOrdersDecoder.TEMPLATE_ID -> batches.create(command.as(createSpots));
            case BatchCancelSpotOrdersDecoder.TEMPLATE_ID -> batches.cancel(command.as(cancelSpots));
            case BatchCreateDerivativeLimitOrdersDecoder.TEMPLATE_ID -> batches.create(command.as(createDerivatives));
            case BatchCancelDerivativeOrdersDecoder.TEMPLATE_ID -> batches.cancel(command.as(cancelDerivatives));
            case BatchUpdateOrdersDecoder.TEMPLATE_ID -> batches.update(command.as(update));
            default -> throw new IllegalArgumentException("template " + command.templateId() + " is not about orders");
        };
    }

    private boolean createSpot(Command command, boolean isMarket) {
        request.read(command.sender(), command.fields(), ORDER, isMarket);
        if (command.schemaVersion() >= CreateSpotLimitOrderV1Decoder.SCHEMA_VERSION) {
            command.as(spotOrder);
            request.withOptions(spotOrder.timeInForce(), spotOrder.expiresAt(), spotOrder.selfTrade());
        }
        return create(spot, request);
    }

    private boolean createMargined(OrderHandler handler, Command command, boolean isMarket) {
        request.read(command.sender(), command.fields(), ORDER, isMarket)
                .withMargin(command.as(marginedOrder).backing());
        if (command.schemaVersion() >= CreateDerivativeLimitOrderV1Decoder.SCHEMA_VERSION) {
            request.withOptions(marginedOrder.timeInForce(), marginedOrder.expiresAt(), marginedOrder.selfTrade());
        }
        return create(handler, request);
    }

    private boolean create(OrderHandler handler, OrderRequest order) {
        return validator.checkAccounts(order) && handler.checkForm(order) && handler.place(order);
    }

    private boolean cancel(MarketFamily family, Command command) {
        return cancels.cancel(cancelRequest.read(command.sender(), command.fields(), ORDER), family);
    }

    /** The new order has the old one's side, type, cid, fee recipient, expiration and options. */
    private boolean replace(Command command) {
        cancelRequest.read(command.sender(), command.fields(), ORDER);
        OrderHandler handler = handlerOf(cancelRequest.marketId);
        WorkingOrder old = cancels.checkReplaced(cancelRequest, handler.family());
        if (old == null) {
            return false;
        }
        if (!old.isNewOrResting()) {
            return refusal.because(INVALID_COMMAND, "op", "cannot replace a conditional order");
        }
        if (!command.mayShareFees() && old.feeRecipientId() != command.sender()) {
            return refusal.because(
                    UNAUTHORIZED,
                    "op",
                    "cannot replace an order whose fee recipient is another account, with a key that is limited to trading");
        }
        return handler.replace(old, request.readReplacement(command.fields(), old));
    }

    /** The handler of a market; or any handler if there is no such market, since each refuses that alike. */
    private OrderHandler handlerOf(int marketId) {
        ListedMarket market = markets.find(marketId);
        if (market == null || market.family == MarketFamily.SPOT) {
            return spot;
        }
        return market.family == MarketFamily.DERIVATIVE ? derivatives : options;
    }
}
