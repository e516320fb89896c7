package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ORDER;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.OrderStage;
import org.jspecify.annotations.Nullable;

/** Finds the orders that cancels and replacements name, and cancels them. It is the same in every kind of market. */
public final class CancelHandler {
    private final Accounts accounts;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final OrderValidator validator;
    private final Refusal refusal;
    private final Rules rules;

    public CancelHandler(
            Accounts accounts,
            MarketRegistry markets,
            OrderManager orders,
            OrderValidator validator,
            Refusal refusal,
            Rules rules) {
        this.accounts = accounts;
        this.markets = markets;
        this.orders = orders;
        this.validator = validator;
        this.refusal = refusal;
        this.rules = rules;
    }

    public boolean cancelAllOfSender(Command command) {
        cancelAll(command.sender());
        return true;
    }

    /** It is what protects a trader who has lost their connection, so no switch or status stands in its way. */
    public void cancelAll(int owner) {
        markets.marketAccountsWithOrders(accounts.get(owner))
                .forEach(account -> orders.cancelAll(account, CancelReason.REQUESTED));
    }

    /** Cancels a subaccount's orders in one market. Version 1 of the rules passes over a market that it cannot do that in. */
    boolean cancelAll(int owner, long subaccountNumber, int marketId, MarketFamily family) {
        ListedMarket market = checkMarket(marketId, family);
        MarketAccount account = market == null ? null : market.findAccount(owner, subaccountNumber);
        if (account != null) {
            orders.cancelAll(account, CancelReason.REQUESTED);
        }
        return market != null || !rules.has(RuleChange.CANCELS_ALWAYS_WORK);
    }

    boolean cancel(CancelRequest request, MarketFamily family) {
        WorkingOrder order = checkAccount(request) && checkForm(request) ? checkOrder(request, family) : null;
        if (order != null) {
            orders.cancel(order, CancelReason.REQUESTED);
        }
        return order != null;
    }

    /** Returns the order that a replacement names. Unlike a cancel, that needs trading to be enabled. */
    @Nullable
    WorkingOrder checkReplaced(CancelRequest request, MarketFamily family) {
        return checkAccount(request) && checkForm(request) && validator.checkEnabled(family)
                ? checkOrder(request, family)
                : null;
    }

    boolean checkAccount(CancelRequest request) {
        return accounts.checkOpen(request.owner, "subaccount");
    }

    boolean checkForm(CancelRequest request) {
        if (!accounts.checkOwner(request.sender, request.owner, "subaccount") || !validator.checkCidLength(request)) {
            return false;
        }
        if (request.orderId == CancelRequest.MALFORMED_HASH) {
            return refusal.because(INVALID_COMMAND, "order_hash", "must be 0x and 64 hex digits");
        }
        return request.hasCid()
                || request.orderId != 0
                || refusal.because(INVALID_COMMAND, "cid", "or order_hash must name the order");
    }

    /** The order that a request of good form names, if it can be cancelled. */
    @Nullable
    WorkingOrder checkOrder(CancelRequest request, MarketFamily family) {
        ListedMarket market = checkMarket(request.marketId, family);
        if (market == null) {
            return null;
        }
        long key = Subaccount.key(request.owner, request.subaccountNumber);
        WorkingOrder order = request.hasCid() ? orders.withCid(key, request) : orders.withId(request.orderId);
        boolean found = order != null
                && order.market() == market
                && order.account().subaccountKey == key
                && order.stage() != OrderStage.MARKET;
        return found
                        || refusal.because(
                                UNKNOWN_ORDER,
                                request.hasCid() ? "cid" : "order_hash",
                                "must name a live limit order of this subaccount in this market")
                ? order
                : null;
    }

    private @Nullable ListedMarket checkMarket(int marketId, MarketFamily family) {
        return rules.has(RuleChange.CANCELS_ALWAYS_WORK) || validator.checkEnabled(family)
                ? markets.checkFamily(marketId, family)
                : null;
    }
}
