package io.uncross.engine.book;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.events.Wire;
import org.jspecify.annotations.Nullable;

/** One subaccount in one market: its balances there, and its live orders by arrival. */
public class Seat {
    public final Market market;
    public final Subaccount subaccount;
    public final Balance quote;

    /** What a spot market trades. In a derivative market it is the quote balance again. */
    public final Balance base;

    /** Copies of the subaccount's name, which every event of an order needs. */
    public final int accountId;

    public final long subaccountKey;

    /** Where the owner's share of a fee goes, kept here since an order seldom names another recipient. */
    private final Balance ownFeeShares;

    private final Account account;
    private @Nullable Order first;
    private @Nullable Order last;

    public Seat(Market market, Subaccount subaccount, Denom baseDenom) {
        this.market = market;
        this.subaccount = subaccount;
        account = subaccount.account;
        accountId = account.id;
        ownFeeShares = account.defaultSubaccount.balances.of(market.quote);
        subaccountKey = subaccount.key();
        quote = subaccount.balances.of(market.quote);
        base = subaccount.balances.of(baseDenom);
    }

    public final Account account() {
        return account;
    }

    /** The balance that takes a recipient's share of this seat's fees. */
    public final Balance feeSharesOf(Account recipient) {
        return recipient == account ? ownFeeShares : recipient.defaultSubaccount.balances.of(market.quote);
    }

    public final @Nullable Order firstOrder() {
        return first;
    }

    final void putSubaccount(byte[] out, int at) {
        Wire.putPair(out, at, accountId, (int) subaccountKey);
    }

    final void moveToEnd(Order order) {
        if (last != order) {
            unlink(order);
            append(order);
        }
    }

    protected void add(Order order) {
        append(order);
    }

    protected void remove(Order order) {
        unlink(order);
    }

    private void append(Order order) {
        order.previousOwn = last;
        order.nextOwn = null;
        if (last == null) {
            first = order;
        } else {
            last.nextOwn = order;
        }
        last = order;
    }

    private void unlink(Order order) {
        Order previous = order.previousOwn;
        Order next = order.nextOwn;
        if (previous == null) {
            first = next;
        } else {
            previous.nextOwn = next;
        }
        if (next == null) {
            last = previous;
        } else {
            next.previousOwn = previous;
        }
    }
}
