package io.uncross.gateway.limits;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchCancelDerivativeOrdersDecoder;
import io.uncross.protocol.sbe.BatchCancelSpotOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateDerivativeLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchCreateSpotLimitOrdersDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersDecoder;
import io.uncross.protocol.sbe.CancelAllAfterDecoder;
import io.uncross.protocol.sbe.CancelAllOrdersDecoder;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CancelDerivativeOrderDecoder;
import io.uncross.protocol.sbe.CancelSpotOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateBinaryOptionsMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateDerivativeMarketOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.CreateSpotMarketOrderDecoder;
import io.uncross.protocol.sbe.DepositDecoder;
import io.uncross.protocol.sbe.EmergencySettleMarketDecoder;
import io.uncross.protocol.sbe.ExternalTransferDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.MassCancelDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.ReduceOrderDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.ReplaceOrderDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;
import io.uncross.protocol.sbe.WithdrawDecoder;
import org.agrona.DirectBuffer;

/** How long a command is still taken when the node runs short of memory or disk. */
enum CommandPriority {
    /** It places an order, and is the first to be refused. */
    ORDER,
    /** It may add a little to the state, such as a subaccount. */
    OTHER,
    /** It lowers a risk, takes money out, or is the operator's work. */
    ESSENTIAL;

    /** The command must be well formed. */
    static CommandPriority of(boolean fromOperator, DirectBuffer command, int offset) {
        return switch (Templates.templateId(command, offset)) {
            case CreateSpotLimitOrderDecoder.TEMPLATE_ID,
                    CreateSpotMarketOrderDecoder.TEMPLATE_ID,
                    BatchCreateSpotLimitOrdersDecoder.TEMPLATE_ID,
                    CreateDerivativeLimitOrderDecoder.TEMPLATE_ID,
                    CreateDerivativeMarketOrderDecoder.TEMPLATE_ID,
                    BatchCreateDerivativeLimitOrdersDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsLimitOrderDecoder.TEMPLATE_ID,
                    CreateBinaryOptionsMarketOrderDecoder.TEMPLATE_ID,
                    ReplaceOrderDecoder.TEMPLATE_ID -> ORDER;
            case BatchUpdateOrdersDecoder.TEMPLATE_ID -> placesOrders(command, offset) ? ORDER : ESSENTIAL;
            case CancelSpotOrderDecoder.TEMPLATE_ID,
                    BatchCancelSpotOrdersDecoder.TEMPLATE_ID,
                    CancelDerivativeOrderDecoder.TEMPLATE_ID,
                    BatchCancelDerivativeOrdersDecoder.TEMPLATE_ID,
                    CancelBinaryOptionsOrderDecoder.TEMPLATE_ID,
                    CancelAllOrdersDecoder.TEMPLATE_ID,
                    ReduceOrderDecoder.TEMPLATE_ID,
                    MassCancelDecoder.TEMPLATE_ID,
                    CancelAllAfterDecoder.TEMPLATE_ID,
                    WithdrawDecoder.TEMPLATE_ID,
                    IncreasePositionMarginDecoder.TEMPLATE_ID,
                    LiquidatePositionDecoder.TEMPLATE_ID,
                    EmergencySettleMarketDecoder.TEMPLATE_ID,
                    RelayPriceDecoder.TEMPLATE_ID -> ESSENTIAL;
            case DepositDecoder.TEMPLATE_ID,
                    SubaccountTransferDecoder.TEMPLATE_ID,
                    ExternalTransferDecoder.TEMPLATE_ID -> OTHER;
            default -> fromOperator ? ESSENTIAL : OTHER;
        };
    }

    private static boolean placesOrders(DirectBuffer command, int offset) {
        BatchUpdateOrdersDecoder batch =
                new BatchUpdateOrdersDecoder().wrapAndApplyHeader(command, offset, new MessageHeaderDecoder());
        batch.spotMarketsToCancelAll().forEach(item -> {});
        batch.derivativeMarketsToCancelAll().forEach(item -> {});
        batch.spotOrdersToCancel().forEach(item -> {});
        batch.derivativeOrdersToCancel().forEach(item -> {});
        return batch.spotOrdersToCreate().count() > 0
                || batch.derivativeOrdersToCreate().count() > 0;
    }
}
