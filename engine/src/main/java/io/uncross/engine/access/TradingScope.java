package io.uncross.engine.access;

import io.uncross.engine.command.Command;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.DecreasePositionMarginDecoder;
import io.uncross.protocol.sbe.DepositDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;

/** What a key that is limited to trading may send. It lists what is allowed, so a new command starts out barred. */
final class TradingScope {
    /** The ids that orders.xml keeps for placing and cancelling. */
    private static final int FIRST_ORDER_COMMAND = CreateSpotLimitOrderDecoder.TEMPLATE_ID;

    private static final int LAST_ORDER_COMMAND = 49;

    private final DepositDecoder deposit = new DepositDecoder();
    private final IncreasePositionMarginDecoder increase = new IncreasePositionMarginDecoder();
    private final DecreasePositionMarginDecoder decrease = new DecreasePositionMarginDecoder();

    boolean covers(Command command) {
        int template = command.templateId();
        int sender = command.sender();
        return switch (template) {
            case SubaccountTransferDecoder.TEMPLATE_ID, LiquidatePositionDecoder.TEMPLATE_ID -> true;
            case DepositDecoder.TEMPLATE_ID -> {
                int to = command.as(deposit).subaccount().account();
                yield to == sender || to == OptionalSubaccountIdDecoder.accountNullValue();
            }
            case IncreasePositionMarginDecoder.TEMPLATE_ID ->
                command.as(increase).to().account() == sender;
            case DecreasePositionMarginDecoder.TEMPLATE_ID ->
                command.as(decrease).to().account() == sender;
            default ->
                Templates.isQuery(template) || (template >= FIRST_ORDER_COMMAND && template <= LAST_ORDER_COMMAND);
        };
    }
}
