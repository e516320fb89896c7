package io.uncross.engine.market;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.events.EventFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One subaccount in one market: its balances there, and its live orders by arrival. */
public class MarketAccount {

    /** So many orders are sorted in under a millisecond. */
    private static final int MOST_UNSORTED = 4096;

    public final Subaccount subaccount;
    public final LedgerBalance quote;

    /** What a spot market trades. In a derivative market it is the quote balance again. */
    public final LedgerBalance base;

    /** Copies of the subaccount's name, which every event of an order needs. */
    public final int ownerId;

    public final long subaccountKey;

    final Portfolio portfolio;

    /** Where the owner's share of a fee goes, kept here since an order seldom names another recipient. */
    private final LedgerBalance ownFeeShares;

    private final ListedMarket market;
    private final Account owner;
    private @Nullable WorkingOrder first;
    private @Nullable WorkingOrder last;
    private int orders;
    private int buyOrders;

    /** Whether an order has been replaced, and has yet to move to the end of the list. */
    private boolean unsorted;

    /** Whether its market has it. Until its first order is accepted it is only a draft, which nothing else knows of. */
    boolean isRegistered;

    /** Whether it is on its portfolio's list of the accounts that may have orders. */
    boolean mayHaveOrders;

    public MarketAccount(ListedMarket market, Subaccount subaccount, Denom baseDenom) {
        this.market = market;
        this.subaccount = subaccount;
        owner = subaccount.account;
        ownerId = owner.id;
        portfolio = market.portfolioOf(owner);
        ownFeeShares = owner.defaultSubaccount.balances.of(market.quote);
        subaccountKey = subaccount.key();
        quote = subaccount.balances.of(market.quote);
        base = subaccount.balances.of(baseDenom);
    }

    public ListedMarket market() {
        return market;
    }

    public final boolean isRegistered() {
        return isRegistered;
    }

    public final Account owner() {
        return owner;
    }

    /** Over all subaccounts and markets. */
    public final int liveOrdersOfOwner() {
        return portfolio.liveOrders;
    }

    /** The balance that takes a recipient's share of this account's fees. */
    public final LedgerBalance feeSharesOf(int recipient, Accounts accounts) {
        return recipient == ownerId
                ? ownFeeShares
                : accounts.get(recipient).defaultSubaccount.balances.of(market.quote);
    }

    public final @Nullable WorkingOrder firstOrder() {
        if (unsorted) {
            sortByArrival();
        }
        return first;
    }

    /**
     * Adds the orders of one side to a list, in no fixed order. It looks back only as far as the oldest of them, so a
     * trader cannot have a long list of sells searched again and again for a buy or two.
     */
    public final void collectOrders(boolean buys, List<WorkingOrder> into) {
        int left = buys ? buyOrders : orders - buyOrders;
        for (WorkingOrder order = last; order != null && left > 0; order = order.previousOfAccount) {
            if (order.isBuy() == buys) {
                into.add(order);
                left--;
            }
        }
    }

    final boolean hasOrders() {
        return orders > 0;
    }

    final @Nullable WorkingOrder lastOrder() {
        return last;
    }

    final void putSubaccount(byte[] out, int at) {
        EventFields.putPair(out, at, ownerId, (int) subaccountKey);
    }

    /** Orders are replaced far more often than they are listed, so a short list is put in order only when it is read. */
    final void moveToEnd(WorkingOrder order) {
        if (orders <= MOST_UNSORTED) {
            unsorted = true;
        } else {
            unlink(order);
            append(order);
        }
    }

    /** These two go around each change of a live order's price or unfilled quantity, for an account that keeps totals of them. */
    public void beforeResize(WorkingOrder order) {}

    public void afterResize(WorkingOrder order) {}

    /** Follows its registration, which comes before its first order is added. */
    protected void onRegistered() {}

    protected void add(WorkingOrder order) {
        if (!mayHaveOrders) {
            market.register(this);
            portfolio.noteOrderOf(this);
        }
        if (unsorted && orders == MOST_UNSORTED) {
            sortByArrival();
        }
        orders++;
        buyOrders += order.isBuy() ? 1 : 0;
        portfolio.liveOrders++;
        append(order);
    }

    protected void remove(WorkingOrder order) {
        orders--;
        buyOrders -= order.isBuy() ? 1 : 0;
        portfolio.liveOrders--;
        unlink(order);
    }

    private void sortByArrival() {
        WorkingOrder order = first == null ? null : ArrivalSort.sort(first, orders);
        last = null;
        while (order != null) {
            WorkingOrder next = order.nextOfAccount;
            append(order);
            order = next;
        }
        unsorted = false;
    }

    private void append(WorkingOrder order) {
        order.previousOfAccount = last;
        order.nextOfAccount = null;
        if (last == null) {
            first = order;
        } else {
            last.nextOfAccount = order;
        }
        last = order;
    }

    private void unlink(WorkingOrder order) {
        WorkingOrder previous = order.previousOfAccount;
        WorkingOrder next = order.nextOfAccount;
        if (previous == null) {
            first = next;
        } else {
            previous.nextOfAccount = next;
        }
        if (next == null) {
            last = previous;
        } else {
            next.previousOfAccount = previous;
        }
    }
}
