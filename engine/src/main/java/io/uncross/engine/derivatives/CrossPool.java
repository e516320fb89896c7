package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Collateral;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.protocol.sbe.StaleReason;
import java.util.ArrayList;
import java.util.List;

/** One quote denom of a cross subaccount: its balance, and its positions and orders in the markets of that denom. */
public final class CrossPool implements Collateral {
    static final int MAX_MARKETS = 100;

    public final Subaccount subaccount;
    public final LedgerBalance balance;
    /** Those with a position or an order, in the launch order of their markets. */
    final List<PoolMember> members = new ArrayList<>();

    final FreeMarginBound freeBound = new FreeMarginBound(this);

    /** Whether it is in the queue of changed pools. */
    boolean isChanged;

    private final CrossPools pools;

    CrossPool(CrossPools pools, Subaccount subaccount, LedgerBalance balance) {
        this.pools = pools;
        this.subaccount = subaccount;
        this.balance = balance;
    }

    /** The number of markets in which it has a position or an order. */
    public int size() {
        return members.size();
    }

    /** Its account in one of those markets, in launch order. An account leaves with its last position or order. */
    public DerivativeAccount account(int index) {
        return members.get(index).account;
    }

    public boolean hasPosition() {
        for (int i = 0; i < members.size(); i++) {
            if (account(i).position.isOpen()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the price of one of its markets is stale. */
    public boolean isStale(long now) {
        for (int i = 0; i < members.size(); i++) {
            if (members.get(i).market.staleReason(now) != StaleReason.NONE) {
                return true;
            }
        }
        return false;
    }

    /** Queues it for {@link CrossPools#takeChanged}. */
    public void markChanged() {
        if (!isChanged) {
            isChanged = true;
            pools.queue(this);
        }
    }

    @Override
    public void onAvailableChanged(long before) {
        if (hasPosition()) {
            markChanged();
        }
        if ((before | balance.available()) < 0) {
            pools.onDebtChanged(this, Math.min(0, before) - Math.min(0, balance.available()));
        }
    }

    @Override
    public boolean checkCanSpare(long amount) {
        return members.isEmpty() || checks().checkCanSpare(this, amount);
    }

    /** Its figures now. They are good until another pool is asked for its own. */
    PoolValuation valuation() {
        return checks().valuation.of(this);
    }

    PoolChecks checks() {
        return pools.checks;
    }

    void add(PoolMember member) {
        int place = members.size();
        while (place > 0 && members.get(place - 1).market.id > member.market.id) {
            place--;
        }
        members.add(place, member);
        freeBound.forget();
    }

    void remove(PoolMember member) {
        members.remove(member);
    }
}
