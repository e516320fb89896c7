package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.MassCancelDecoder;
import io.uncross.protocol.sbe.OptionalSide;
import io.uncross.protocol.sbe.OptionalSubaccountIdDecoder;
import io.uncross.protocol.sbe.OrderStage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Cancels all orders that fit a filter, by market in launch order and then by id. No status, mode or switch stops it. */
public final class MassCancelHandler {
    private static final int ANY_ACCOUNT = MassCancelDecoder.accountNullValue();
    private static final int ANY_MARKET = MassCancelDecoder.marketNullValue();
    private static final Comparator<WorkingOrder> BY_MARKET_AND_ID =
            Comparator.<WorkingOrder>comparingInt(order -> order.market().id).thenComparingLong(WorkingOrder::id);

    /** The fields of a {@code mass_cancel}. Each that is given must fit. */
    private record OrderFilter(int account, int subaccountOwner, long subaccountNumber, int market, OptionalSide side) {
        static OrderFilter of(MassCancelDecoder cancel) {
            OptionalSubaccountIdDecoder subaccount = cancel.subaccount();
            return new OrderFilter(
                    cancel.account(), subaccount.account(), subaccount.number(), cancel.market(), cancel.side());
        }

        /** The one account that it can reach, if it names any. */
        int owner() {
            return account == ANY_ACCOUNT ? subaccountOwner : account;
        }

        boolean fitsAccount(MarketAccount holder) {
            return (market == ANY_MARKET || market == holder.market().id)
                    && (subaccountOwner == ANY_ACCOUNT
                            || Subaccount.key(subaccountOwner, subaccountNumber) == holder.subaccountKey);
        }
    }

    private final Accounts accounts;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final Refusal refusal;

    public MassCancelHandler(Accounts accounts, MarketRegistry markets, OrderManager orders, Refusal refusal) {
        this.accounts = accounts;
        this.markets = markets;
        this.orders = orders;
        this.refusal = refusal;
    }

    public boolean cancel(Command command) {
        OrderFilter filter = OrderFilter.of(command.as(new MassCancelDecoder()));
        if (!(checkForm(filter) && checkSender(command.sender(), filter) && checkMarket(filter.market))) {
            return false;
        }
        int owner = command.sender() == Templates.OPERATOR ? filter.owner() : command.sender();
        List<MarketAccount> holders = owner == ANY_ACCOUNT
                ? markets.all().get(filter.market).accounts()
                : markets.marketAccountsWithOrders(accounts.get(owner));
        cancelInOrder(
                holders.stream().filter(filter::fitsAccount).toList(),
                filter.side,
                order -> order.stage() != OrderStage.MARKET,
                CancelReason.REQUESTED);
        return true;
    }

    /** Cancels those of an account's live orders that fit. */
    void cancelOrdersOf(int owner, Predicate<WorkingOrder> fits, CancelReason reason) {
        cancelInOrder(markets.marketAccountsWithOrders(accounts.get(owner)), OptionalSide.NONE, fits, reason);
    }

    private void cancelInOrder(
            List<MarketAccount> holders, OptionalSide side, Predicate<WorkingOrder> fits, CancelReason reason) {
        List<WorkingOrder> found = new ArrayList<>();
        for (MarketAccount holder : holders) {
            if (side != OptionalSide.SELL) {
                holder.collectOrders(true, found);
            }
            if (side != OptionalSide.BUY) {
                holder.collectOrders(false, found);
            }
        }
        found.removeIf(fits.negate());
        found.sort(BY_MARKET_AND_ID);
        found.forEach(order -> orders.cancel(order, reason));
    }

    private boolean checkForm(OrderFilter filter) {
        return (filter.account == ANY_ACCOUNT || accounts.checkOpen(filter.account, "account"))
                && (filter.subaccountOwner == ANY_ACCOUNT || accounts.checkOpen(filter.subaccountOwner, "subaccount"))
                && refusal.check(
                        filter.side != OptionalSide.UNRECOGNISED, INVALID_COMMAND, "side", "must be buy or sell");
    }

    private boolean checkSender(int sender, OrderFilter filter) {
        if (sender == Templates.OPERATOR) {
            return refusal.check(
                    filter.owner() != ANY_ACCOUNT || filter.market != ANY_MARKET,
                    INVALID_COMMAND,
                    "op",
                    "must name an account, a subaccount or a market, when the operator sends it");
        }
        return refusal.check(
                        filter.account == ANY_ACCOUNT || filter.account == sender,
                        UNAUTHORIZED,
                        "account",
                        "must be the sender")
                && (filter.subaccountOwner == ANY_ACCOUNT
                        || accounts.checkOwner(sender, filter.subaccountOwner, "subaccount"));
    }

    private boolean checkMarket(int id) {
        return id == ANY_MARKET || markets.checkExists(id) != null;
    }
}
