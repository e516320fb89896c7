package io.uncross.engine.access;

import io.uncross.engine.command.Command;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.OrderFieldsDecoder;
import java.util.Iterator;

/** Finds the fee recipients that a command's orders name. */
final class FeeRecipients {
    // The commands that place one order all start with its fields.
    private final CreateSpotLimitOrderDecoder single = new CreateSpotLimitOrderDecoder();
    private final BatchCreateSpotLimitOrdersDecoder spotBatch = new BatchCreateSpotLimitOrdersDecoder();
    private final BatchCreateDerivativeLimitOrdersDecoder derivativeBatch =
            new BatchCreateDerivativeLimitOrdersDecoder();
    private final BatchUpdateOrdersDecoder update = new BatchUpdateOrdersDecoder();
    private final LiquidatePositionDecoder liquidation = new LiquidatePositionDecoder();

    /** Whether any is another account than the sender. */
    boolean includeStranger(Command command) {
        int sender = command.sender();
        boolean found = false;
        switch (command.templateId()) {
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID,
                    CreateSpotMarketOrderDecoder.TEMPLATE_ID,
                    CreateDerivativeLimitOrderDecoder.TEMPLATE_ID,
                    CreateDerivativeMarketOrderDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsLimitOrderDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsMarketOrderDecoder.TEMPLATE_ID ->
                found = namesStranger(command.as(single).order(), sender);
            case BatchCreateSpotLimitOrdersDecoder.TEMPLATE_ID -> {
                for (var item : command.as(spotBatch).orders()) {
                    found |= namesStranger(item.order(), sender);
                }
            }
            case BatchCreateDerivativeLimitOrdersDecoder.TEMPLATE_ID -> {
                for (var item : command.as(derivativeBatch).orders()) {
                    found |= namesStranger(item.order(), sender);
                }
            }
            case LiquidatePositionDecoder.TEMPLATE_ID -> {
                for (var item : command.as(liquidation).order()) {
                    found |= namesStranger(item.order(), sender);
                }
            }
            case BatchUpdateOrdersDecoder.TEMPLATE_ID -> found = includeStranger(command.as(update), sender);
            default -> {}
        }
        return found;
    }

    /** A message's lists can only be read in turn. */
    private static boolean includeStranger(BatchUpdateOrdersDecoder batch, int sender) {
        skip(batch.spotMarketsToCancelAll());
        skip(batch.derivativeMarketsToCancelAll());
        skip(batch.spotOrdersToCancel());
        skip(batch.derivativeOrdersToCancel());
        boolean found = false;
        for (var item : batch.spotOrdersToCreate()) {
            found |= namesStranger(item.order(), sender);
        }
        for (var item : batch.derivativeOrdersToCreate()) {
            found |= namesStranger(item.order(), sender);
        }
        return found;
    }

    private static <T> void skip(Iterator<T> items) {
        while (items.hasNext()) {
            items.next();
        }
    }

    private static boolean namesStranger(OrderFieldsDecoder order, int sender) {
        return order.feeRecipient() != sender && order.feeRecipient() != OrderFieldsDecoder.feeRecipientNullValue();
    }
}
