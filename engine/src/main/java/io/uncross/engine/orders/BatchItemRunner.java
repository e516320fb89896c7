package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.AnswerEvents;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.OrderType;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Checks and runs the items of a batch. A malformed item refuses the whole batch, so they are all checked for form before
 * the first one runs. After that each succeeds or fails by itself.
 */
public final class BatchItemRunner {
    private final Accounts accounts;
    private final OrderManager orders;
    private final OrderValidator validator;
    private final CancelHandler cancelHandler;
    private final AnswerEvents answers;
    private final Refusal refusal;

    public BatchItemRunner(
            Accounts accounts,
            OrderManager orders,
            OrderValidator validator,
            CancelHandler cancelHandler,
            AnswerEvents answers,
            Refusal refusal) {
        this.accounts = accounts;
        this.orders = orders;
        this.validator = validator;
        this.cancelHandler = cancelHandler;
        this.answers = answers;
        this.refusal = refusal;
    }

    boolean checkAccountsOfCancels(BatchItems<CancelRequest> cancels) {
        for (int i = 0; i < cancels.size(); i++) {
            if (!cancelHandler.checkAccount(cancels.get(i))) {
                return refusal.inItem(cancels.name(), i);
            }
        }
        return true;
    }

    boolean checkAccountsOfOrders(BatchItems<OrderRequest> requests) {
        for (int i = 0; i < requests.size(); i++) {
            if (!validator.checkAccounts(requests.get(i))) {
                return refusal.inItem(requests.name(), i);
            }
        }
        return true;
    }

    boolean checkFormOfCancels(BatchItems<CancelRequest> cancels) {
        for (int i = 0; i < cancels.size(); i++) {
            if (!cancelHandler.checkForm(cancels.get(i))) {
                return refusal.inItem(cancels.name(), i);
            }
        }
        return true;
    }

    /** A batch update takes no atomic order. */
    boolean checkFormOfOrders(BatchItems<OrderRequest> requests, boolean inUpdate) {
        for (int i = 0; i < requests.size(); i++) {
            OrderRequest request = requests.get(i);
            if (!(requests.handler.checkForm(request)
                    && refusal.check(
                            !inUpdate || request.type() != OrderType.ATOMIC,
                            INVALID_COMMAND,
                            "type",
                            "must not be atomic in a batch update"))) {
                return refusal.inItem(requests.name(), i);
            }
        }
        return true;
    }

    /** A list of cancels names no order twice, and none in a market that is cleared anyway. */
    boolean checkDistinct(BatchItems<CancelRequest> cancels, IntArrayList clearedMarkets) {
        for (int i = 0; i < cancels.size(); i++) {
            CancelRequest cancel = cancels.get(i);
            if (!(refusal.check(
                            !repeatsAnEarlier(cancels, i),
                            INVALID_COMMAND,
                            cancel.hasCid() ? "cid" : "order_hash",
                            "must not be in the list twice")
                    && refusal.check(
                            !clearedMarkets.contains(cancel.marketId),
                            INVALID_COMMAND,
                            "market",
                            "must not be one of the markets to cancel all in"))) {
                return refusal.inItem(cancels.name(), i);
            }
        }
        return true;
    }

    void cancelAll(IntArrayList marketIds, MarketFamily family, int owner, long subaccountNumber) {
        for (int i = 0; i < marketIds.size(); i++) {
            if (!cancelHandler.cancelAll(owner, subaccountNumber, marketIds.get(i), family)) {
                answers.itemFailed(
                        family == MarketFamily.SPOT
                                ? ItemList.SPOT_MARKETS_TO_CANCEL_ALL
                                : ItemList.DERIVATIVE_MARKETS_TO_CANCEL_ALL,
                        i);
            }
        }
    }

    void cancel(BatchItems<CancelRequest> cancels) {
        for (int i = 0; i < cancels.size(); i++) {
            WorkingOrder order = cancelHandler.checkOrder(cancels.get(i), cancels.handler.family());
            if (order == null) {
                answers.itemFailed(cancels.name(), i);
            } else {
                long id = order.id();
                orders.cancel(order, CancelReason.REQUESTED);
                answers.itemDone(cancels.name(), i, id);
            }
        }
    }

    /** A failed item uses a trade nonce; if its market is unknown or not active, only where {@code alwaysUseNonce}. */
    void create(BatchItems<OrderRequest> requests, boolean alwaysUseNonce) {
        for (int i = 0; i < requests.size(); i++) {
            OrderRequest request = requests.get(i);
            if (requests.handler.place(request)) {
                answers.itemDone(requests.name(), i, orders.lastId());
                continue;
            }
            answers.itemFailed(requests.name(), i);
            Account owner = accounts.get(request.owner());
            if ((alwaysUseNonce || validator.checkActiveMarket(request.marketId(), requests.handler.family()) != null)
                    && accounts.hasRoomFor(owner, request.subaccountNumber(), owner.id)) {
                accounts.useSubaccount(owner, request.subaccountNumber()).useNonce();
            }
        }
    }

    private static boolean repeatsAnEarlier(BatchItems<CancelRequest> cancels, int index) {
        for (int earlier = 0; earlier < index; earlier++) {
            if (cancels.get(index).namesSameOrderAs(cancels.get(earlier))) {
                return true;
            }
        }
        return false;
    }
}
