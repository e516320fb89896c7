package io.uncross.engine.insurance;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.HeapCounter;
import io.uncross.protocol.sbe.Place;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The money that stands behind one perpetual or expiry future, and who owns it. */
public final class InsuranceFund {
    static final int SHARE_PLACES = 12;

    /** Shares that are locked until they are paid for. Of two that are due together, the earlier number goes first. */
    record Redemption(InsuranceFund fund, int account, long shares, long madeAt, long number) {
        static final Comparator<Redemption> BY_DUE =
                Comparator.comparingLong(Redemption::due).thenComparingLong(Redemption::number);

        long due() {
            return madeAt + fund.noticePeriod;
        }
    }

    /** Who made a fund, and for which feed and expiry. Version 1 of the rules kept only the id that these join to. */
    public record FundOrigin(int founder, String oracleBase, String oracleQuote, long expiry) {
        /** The expiry of a perpetual. */
        public static final long NO_EXPIRY = -1;
    }

    public final int id;
    public final LedgerBalance balance;
    final String ticker;
    final String marketHash;
    final long noticePeriod;

    /** Each account's shares that are not locked. The venue's own are only in the total. */
    final TreeMap<Integer, Long> shares = new TreeMap<>();

    final TreeSet<Redemption> redemptions = new TreeSet<>(Redemption.BY_DUE);

    /** Each account's latest request that is still waiting, which a new one may merge with. */
    final Map<Integer, Redemption> latest = new HashMap<>();

    private final HeapCounter sharesHeap;

    long totalShares;

    @Nullable
    FundOrigin origin;

    /** Its market and the money that this holds, once it is launched. */
    @Nullable
    ListedMarket market;

    @Nullable
    LedgerBalance marketBalance;

    InsuranceFund(int id, String ticker, String marketHash, Denom denom, long noticePeriod, HeapCounter sharesHeap) {
        this.sharesHeap = sharesHeap;
        this.id = id;
        this.ticker = ticker;
        this.marketHash = marketHash;
        this.noticePeriod = noticePeriod;
        balance = new LedgerBalance(Place.INSURANCE_FUND, id, 0, denom);
    }

    /** Whether it was made for this very market, and not only for one whose names join to the same id. */
    public boolean isFor(String marketTicker, Denom quote, OracleFeed feed, long expiry) {
        return ticker.equals(marketTicker)
                && balance.denom == quote
                && (origin == null
                        || (origin.oracleBase.equals(feed.base)
                                && origin.oracleQuote.equals(feed.quote)
                                && origin.expiry == expiry));
    }

    /** Whether all shares would still fit a long after an amount has bought its own. */
    boolean hasSharesFor(long units) {
        return sharesFor(units) < FixedPoint.SATURATED - totalShares;
    }

    long sharesOf(int account) {
        return shares.getOrDefault(account, 0L);
    }

    /** The shares that an amount buys of a fund that is not empty. */
    long sharesFor(long units) {
        return new FixedPoint()
                .set(totalShares)
                .timesRatio(units, balance.total())
                .floor();
    }

    void setShares(int account, long amount) {
        int holders = shares.size();
        if (amount == 0) {
            shares.remove(account);
        } else {
            shares.put(account, amount);
        }
        sharesHeap.add((long) (shares.size() - holders) * HeapCost.AMOUNT_OF_ACCOUNT);
    }

    void voidShares() {
        sharesHeap.add((long) -shares.size() * HeapCost.AMOUNT_OF_ACCOUNT);
        shares.clear();
    }

    /** What all the shares are worth: the balance, less what the market is short of. */
    long worth() {
        return Math.max(
                0,
                balance.total()
                        + (marketBalance == null || !marketBalance.isBackedBy(balance)
                                ? 0
                                : Math.min(0, marketBalance.total())));
    }

    boolean paysAtOnce() {
        return market != null && market.isClosed();
    }
}
