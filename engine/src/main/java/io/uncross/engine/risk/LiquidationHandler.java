package io.uncross.engine.risk;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EMERGENCY_SETTLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_LIQUIDATION_ORDER;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN_MODE;
import static io.uncross.protocol.sbe.ErrorCode.NOT_LIQUIDATABLE;
import static io.uncross.protocol.sbe.ErrorCode.NO_LIQUIDITY;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.FieldReader;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarketChecks;
import io.uncross.engine.derivatives.DerivativeOrder;
import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.orders.OrderValidator;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.EmergencySettleMarketDecoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.LiquidatePositionV1Decoder;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import io.uncross.protocol.sbe.TimeInForce;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks the commands that liquidate a position, or halt a market because of one. */
public final class LiquidationHandler {
    private final LiquidationEngine liquidations;
    private final DerivativeOrderHandler orderHandler;
    private final OrderValidator validator;
    private final Accounts accounts;
    private final PendingSettlements settlements;
    private final MarketRescue rescue;
    private final Parameters parameters;
    private final Refusal refusal;
    private final CurrentBlock block;
    private final Rules rules;

    public LiquidationHandler(
            LiquidationEngine liquidations,
            DerivativeOrderHandler orderHandler,
            OrderValidator validator,
            Accounts accounts,
            PendingSettlements settlements,
            MarketRescue rescue,
            Parameters parameters,
            Refusal refusal,
            CurrentBlock block,
            Rules rules) {
        this.liquidations = liquidations;
        this.orderHandler = orderHandler;
        this.validator = validator;
        this.accounts = accounts;
        this.settlements = settlements;
        this.rescue = rescue;
        this.parameters = parameters;
        this.refusal = refusal;
        this.block = block;
        this.rules = rules;
    }

    public boolean liquidate(Command command) {
        LiquidatePositionV1Decoder liquidate = command.as(new LiquidatePositionV1Decoder());
        SubaccountIdDecoder subaccount = liquidate.subaccount();
        LiquidatePositionV1Decoder.OrderDecoder orders = liquidate.order();
        if (!(accounts.checkOpen(subaccount.account(), "subaccount")
                && refusal.check(orders.count() <= 1, INVALID_COMMAND, "order", "must be one order"))) {
            return false;
        }
        OrderRequest request = orders.hasNext() ? readOrder(command.sender(), orders.next()) : null;
        if (request != null && !checkOrderForm(request, subaccount, liquidate.market())) {
            return refusal.inItem(ItemList.ORDER, 0);
        }
        DerivativeAccount account = checkLiquidatable(command, subaccount, liquidate.market());
        if (account == null
                || !refusal.check(
                        command.sender() != Templates.OPERATOR,
                        UNAUTHORIZED,
                        "sender",
                        "must be an account, to take the liquidator's reward")) {
            return false;
        }
        LiquidationAttempt.Offer offer = request == null ? null : draftOffer(request);
        if (request != null && offer == null) {
            return refusal.inItem(ItemList.ORDER, 0);
        }
        LiquidationAttempt attempt = liquidations.attempt(account, account.position.quantity(), offer);
        if (!checkLiquidity(attempt, account)) {
            attempt.abandon();
            return false;
        }
        // Accepted: nothing below can be refused.
        Account liquidator = accounts.get(command.sender());
        rescue.conclude(
                account.market(), finish(attempt, account, liquidator), rescued -> retry(account, request, liquidator));
        return true;
    }

    /** Halts a market whose money cannot cover the loss of a position. */
    public boolean settleInEmergency(Command command) {
        EmergencySettleMarketDecoder emergency = command.as(new EmergencySettleMarketDecoder());
        DerivativeAccount account =
                accounts.checkOpen(emergency.subaccount().account(), "subaccount") && refusal.checkOperator(command)
                        ? checkLiquidatable(command, emergency.subaccount(), emergency.market())
                        : null;
        if (account == null
                || !refusal.check(
                        !liquidations.couldBeCovered(account),
                        INVALID_EMERGENCY_SETTLE,
                        "subaccount",
                        "must have a loss that its balance and the insurance fund cannot cover")) {
            return false;
        }
        settlements.halt(account.market());
        return true;
    }

    private RoundOutcome finish(LiquidationAttempt attempt, DerivativeAccount account, Account liquidator) {
        boolean isOwn = liquidator.id == account.ownerId && rules.has(RuleChange.LIQUIDATION_FAVOURS_NOBODY);
        return liquidations.finish(
                attempt, account, liquidator, isOwn ? 0 : parameters.get(Parameter.LIQUIDATOR_REWARD_SHARE_RATE));
    }

    /** A rescue has changed the market, so what would have refused the command now only leaves something undone. */
    private RoundOutcome retry(DerivativeAccount account, @Nullable OrderRequest request, Account liquidator) {
        if (!liquidations.isLiquidatable(account)) {
            return RoundOutcome.SETTLED;
        }
        LiquidationAttempt attempt = liquidations.attempt(
                account, account.position.quantity(), request == null ? null : draftOffer(request));
        if (checkLiquidity(attempt, account)) {
            return finish(attempt, account, liquidator);
        }
        attempt.abandon();
        return RoundOutcome.SETTLED;
    }

    private boolean checkOrderForm(OrderRequest request, SubaccountIdDecoder liquidated, int marketId) {
        boolean isOwn = request.owner() == liquidated.account() && request.subaccountNumber() == liquidated.number();
        return validator.checkAccounts(request)
                && refusal.check(
                        !isOwn, INVALID_LIQUIDATION_ORDER, "subaccount", "must not be the one that is liquidated")
                && refusal.check(
                        request.marketId() == marketId,
                        INVALID_LIQUIDATION_ORDER,
                        "market",
                        "must be that of the position")
                && refusal.check(
                        request.type() == OrderType.NONE,
                        INVALID_COMMAND,
                        "type",
                        "must be left out of a liquidator's order")
                && orderHandler.checkForm(request)
                && refusal.check(
                        request.options().timeInForce() != TimeInForce.FOK,
                        INVALID_COMMAND,
                        "time_in_force",
                        "must not be fok in a liquidator's order, which is in no auction");
    }

    private @Nullable DerivativeAccount checkLiquidatable(
            Command command, SubaccountIdDecoder subaccount, int marketId) {
        if (!(validator.checkEnabled(MarketFamily.DERIVATIVE)
                && validator.checkActiveMarket(marketId, MarketFamily.DERIVATIVE) instanceof DerivativeMarket market
                && checkIsolated(subaccount)
                && (command.templateId() == EmergencySettleMarketDecoder.TEMPLATE_ID || validator.checkOpen(market))
                && DerivativeMarketChecks.checkFresh(market, block.now(), refusal))) {
            return null;
        }
        DerivativeAccount account = DerivativeMarketChecks.checkPosition(market, subaccount, "subaccount", refusal);
        boolean isStranger = command.sender() != subaccount.account() && command.sender() != Templates.OPERATOR;
        if (account == null && !(isStranger && rules.has(RuleChange.LIQUIDATION_FAVOURS_NOBODY))) {
            return null;
        }
        return refusal.check(
                        account != null && liquidations.isLiquidatable(account),
                        NOT_LIQUIDATABLE,
                        "subaccount",
                        "must have a position whose liquidation price the mark price has reached")
                ? account
                : null;
    }

    private boolean checkIsolated(SubaccountIdDecoder named) {
        Subaccount subaccount = accounts.findSubaccount(named.account(), named.number());
        return refusal.check(
                subaccount == null || !subaccount.isCross(),
                INVALID_MARGIN_MODE,
                "subaccount",
                "must be isolated, since only the engine liquidates a cross pool");
    }

    private boolean checkLiquidity(LiquidationAttempt attempt, DerivativeAccount account) {
        return refusal.check(
                        attempt.filled > 0,
                        NO_LIQUIDITY,
                        "market",
                        "must have a resting order, or get one from the liquidator, at a price that the position can close at")
                && refusal.check(
                        attempt.filled == account.position.quantity()
                                || !parameters.isOn(Parameter.FULL_LIQUIDATIONS_ONLY),
                        NO_LIQUIDITY,
                        "market",
                        "must have orders to close the whole position, while full_liquidations_only is on");
    }

    private LiquidationAttempt.@Nullable Offer draftOffer(OrderRequest request) {
        List<DerivativeOrder> displaced = new ArrayList<>();
        DerivativeOrder draft = orderHandler.draft(request, DerivativeOrderHandler.Origin.LIQUIDATOR, displaced);
        return draft == null ? null : new LiquidationAttempt.Offer(draft, displaced);
    }

    private static OrderRequest readOrder(int sender, LiquidatePositionV1Decoder.OrderDecoder item) {
        FieldReader fields =
                new FieldReader().wrap(item.order().buffer(), item.order().offset());
        return new OrderRequest()
                .read(sender, fields, 0, false)
                .withMargin(item.backing())
                .withOptions(item.timeInForce(), item.expiresAt(), item.selfTrade());
    }
}
