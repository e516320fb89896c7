package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cross subaccounts with their pools, and which of the pools have changed. */
public final class CrossPools implements SnapshotSection {
    /** A cross subaccount, with a pool for each denom that it has traded in. */
    record CrossSubaccount(Subaccount subaccount, List<CrossPool> pools) {}

    final PoolChecks checks;
    /** For all pools and their members. */
    final FixedPoint scratch = new FixedPoint();

    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final DerivativeMarkets markets;
    private final NavigableMap<Long, CrossSubaccount> bySubaccount = new TreeMap<>();
    /** Pools with no position and a debt, of subaccounts that have become isolated. Each goes when its debt is paid. */
    private final Set<CrossPool> leftInDebt = new LinkedHashSet<>();

    private final Deque<CrossPool> changed = new ArrayDeque<>();

    private long heapBytes;
    /** Keeps the compiler from dropping the reads that fetch ahead. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    public CrossPools(
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            DerivativeMarkets markets,
            Parameters parameters,
            CurrentBlock block,
            Refusal refusal) {
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.markets = markets;
        checks = new PoolChecks(parameters, block, refusal);
    }

    /** The next pool whose balance or position has changed since it was last taken, or null. Their order means nothing. */
    public @Nullable CrossPool takeChanged() {
        CrossPool pool = changed.poll();
        if (pool != null) {
            pool.isChanged = false;
            // Its members are rarely in the cache. Read in one short loop, they are all fetched at the same time.
            for (int i = 0; i < pool.size(); i++) {
                prefetched += pool.member(i).prefetch();
            }
        }
        return pool;
    }

    public long heapBytes() {
        return heapBytes + (long) bySubaccount.size() * HeapCost.CROSS_SUBACCOUNT;
    }

    @Override
    public String name() {
        return "cross_pools";
    }

    @Override
    public boolean isEmpty() {
        return bySubaccount.isEmpty() && leftInDebt.isEmpty();
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(bySubaccount.keySet(), out::putLong);
        writePools(leftInDebt.stream(), out);
        writePools(changed.stream().filter(CrossPool::hasPosition), out);
    }

    /** The balances, positions and orders have been read. */
    @Override
    public void read(StateReader in) {
        in.forEach(() -> register(readSubaccount(in)));
        for (DerivativeMarket market : markets.all()) {
            market.accounts().stream()
                    .map(DerivativeAccount::of)
                    .filter(account -> account.subaccount.isCross() && account.hasPositionOrOrder())
                    .forEach(this::memberOf);
        }
        in.forEach(() -> {
            Subaccount subaccount = readSubaccount(in);
            leftInDebt.add(attach(subaccount, subaccount.balances.of(denoms.get(in.getInt()))));
        });
        changed.forEach(pool -> pool.isChanged = false);
        changed.clear();
        in.forEach(() -> {
            Subaccount subaccount = readSubaccount(in);
            poolOf(subaccount, subaccount.balances.of(denoms.get(in.getInt()))).markChanged();
        });
    }

    /** The cross subaccounts of one account, or for the operator all, by account and number. */
    Collection<CrossSubaccount> visibleTo(int viewer) {
        return (viewer == Templates.OPERATOR
                        ? bySubaccount
                        : bySubaccount.subMap(Subaccount.key(viewer, 0), Subaccount.key(viewer + 1, 0)))
                .values();
    }

    /** Whether a cross subaccount may place a vanilla order in a market. If so, its account there is a member of its pool. */
    boolean admit(DerivativeAccount account) {
        if (!checks.checkAllowsCross(account.market())) {
            return false;
        }
        PoolMember member = memberOf(account);
        return (member.isListed || checks.checkSpan(member.pool.size() + 1)) && checks.checkFresh(member.pool);
    }

    /** Makes a cross subaccount's account in a market a member of its pool, if it is not one yet. */
    PoolMember memberOf(DerivativeAccount account) {
        PoolMember member = account.member;
        if (member == null) {
            member = newMember(poolOf(account.subaccount, account.quote), account);
            account.member = member;
            if (account.isRegistered()) {
                countMember();
            }
            member.updateListing();
            if (account.position.isOpen()) {
                account.market().crossPositions++;
                member.pool.markChanged();
            }
        }
        return member;
    }

    /** Counts the heap of a member whose account its market keeps. */
    void countMember() {
        heapBytes += HeapCost.POOL_MEMBER;
    }

    PoolMember newMember(CrossPool pool, DerivativeAccount account) {
        return new PoolMember(pool, account, scratch);
    }

    /** Makes a subaccount cross. Its accounts are yet to become members. A balance in debt always has its pool. */
    void register(Subaccount subaccount) {
        subaccount.setCross(true);
        bySubaccount.put(subaccount.key(), new CrossSubaccount(subaccount, new ArrayList<>()));
        subaccount.balances.forEachInUse(balance -> {
            if (balance.available() < 0) {
                poolOf(subaccount, balance);
            }
        });
    }

    /** Makes a subaccount isolated, whose accounts in the markets have no position and no order. */
    void unregister(Subaccount subaccount, List<DerivativeAccount> marketAccounts) {
        for (DerivativeAccount account : marketAccounts) {
            heapBytes -= account.member == null ? 0 : HeapCost.POOL_MEMBER;
            account.member = null;
        }
        subaccount.setCross(false);
        for (CrossPool pool : Objects.requireNonNull(bySubaccount.remove(subaccount.key())).pools) {
            if (pool.balance.available() < 0) {
                leftInDebt.add(pool);
            } else {
                detach(pool);
            }
        }
    }

    void queue(CrossPool pool) {
        changed.add(pool);
    }

    void onDebtChanged(CrossPool pool, long change) {
        ledger.addPoolDebt(pool.balance.denom, change);
        if (!pool.subaccount.isCross() && pool.balance.available() >= 0) {
            leftInDebt.remove(pool);
            detach(pool);
        }
    }

    private CrossPool poolOf(Subaccount subaccount, LedgerBalance balance) {
        if (balance.collateral() instanceof CrossPool pool) {
            return pool;
        }
        CrossPool pool = attach(subaccount, balance);
        Objects.requireNonNull(bySubaccount.get(subaccount.key())).pools.add(pool);
        return pool;
    }

    private CrossPool attach(Subaccount subaccount, LedgerBalance balance) {
        CrossPool pool = new CrossPool(this, subaccount, balance);
        balance.setCollateral(pool);
        ledger.addPoolDebt(balance.denom, Math.max(0, -balance.available()));
        heapBytes += HeapCost.CROSS_POOL;
        return pool;
    }

    private void detach(CrossPool pool) {
        pool.balance.setCollateral(null);
        heapBytes -= HeapCost.CROSS_POOL;
    }

    private Subaccount readSubaccount(StateReader in) {
        long key = in.getLong();
        return accounts.useSubaccount(accounts.get((int) (key >>> Integer.SIZE)), Integer.toUnsignedLong((int) key));
    }

    private static void writePools(Stream<CrossPool> pools, StateWriter out) {
        out.putAll(
                pools.sorted(Comparator.<CrossPool>comparingLong(pool -> pool.subaccount.key())
                                .thenComparingInt(pool -> pool.balance.denom.id))
                        .toList(),
                pool -> out.putLong(pool.subaccount.key()).putInt(pool.balance.denom.id));
    }
}
