package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Collateral;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.protocol.sbe.StaleReason;
import java.util.Arrays;
import java.util.stream.Stream;

/** One quote denom of a cross subaccount: its balance, and its positions and orders in the markets of that denom. */
public final class CrossPool implements Collateral {
    static final int MAX_MARKETS = 100;
    private static final int USUAL_MARKETS = 8;

    public final Subaccount subaccount;
    public final LedgerBalance balance;
    final FreeMarginBound freeBound;

    /** Whether it is in the queue of changed pools. */
    boolean isChanged;

    final CrossPools pools;
    /** Those with a position or an order, in launch order. Their markets are kept beside them, since every order reads those. */
    private PoolMember[] members = new PoolMember[USUAL_MARKETS];

    private DerivativeMarket[] markets = new DerivativeMarket[USUAL_MARKETS];
    private int size;

    CrossPool(CrossPools pools, Subaccount subaccount, LedgerBalance balance) {
        this.pools = pools;
        this.subaccount = subaccount;
        this.balance = balance;
        freeBound = new FreeMarginBound(this, pools.scratch);
    }

    /** The number of markets in which it has a position or an order. */
    public int size() {
        return size;
    }

    /** Its account in one of those markets, in launch order. An account leaves with its last position or order. */
    public DerivativeAccount account(int index) {
        return members[index].account;
    }

    PoolMember member(int index) {
        return members[index];
    }

    DerivativeMarket market(int index) {
        return markets[index];
    }

    Stream<PoolMember> members() {
        return Arrays.stream(members, 0, size);
    }

    public boolean hasPosition() {
        for (int i = 0; i < size; i++) {
            if (account(i).position.isOpen()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the price of one of its markets is stale. */
    public boolean isStale(long now) {
        for (int i = 0; i < size; i++) {
            if (markets[i].staleReason(now) != StaleReason.NONE) {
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
        return size == 0 || checks().checkCanSpare(this, amount);
    }

    /** Its figures now. They are good until another pool is asked for its own. */
    PoolValuation valuation() {
        return checks().valuation.of(this);
    }

    PoolChecks checks() {
        return pools.checks;
    }

    void forgetBound() {
        for (int i = 0; i < size; i++) {
            freeBound.forget(members[i]);
        }
    }

    void add(PoolMember member) {
        if (size == members.length) {
            members = Arrays.copyOf(members, 2 * size);
            markets = Arrays.copyOf(markets, 2 * size);
        }
        int place = size++;
        for (; place > 0 && markets[place - 1].id > member.market.id; place--) {
            members[place] = members[place - 1];
            markets[place] = markets[place - 1];
        }
        members[place] = member;
        markets[place] = member.market;
        freeBound.forget(member);
    }

    void remove(PoolMember member) {
        int place = 0;
        while (members[place] != member) {
            place++;
        }
        size--;
        System.arraycopy(members, place + 1, members, place, size - place);
        System.arraycopy(markets, place + 1, markets, place, size - place);
        freeBound.forget(member);
    }
}
