package io.uncross.engine.insurance;

import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.InsuranceFundUpdateEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.SharesRowEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;
import org.jspecify.annotations.Nullable;

/** The insurance funds: it issues their shares, pays into them and draws on them. */
public final class InsuranceFunds {
    private static final long ONE_SHARE = Decimals.powerOfTen(InsuranceFund.SHARE_PLACES);
    private static final long FOUNDER_SHARES = ONE_SHARE / 100 * 99;

    public final Redemptions redemptions;

    private final Ledger ledger;
    private final EventEncoder events;

    private final List<InsuranceFund> byId = new ArrayList<>();
    private final Map<String, InsuranceFund> byHash = new HashMap<>();
    private final Map<String, InsuranceFund> firstByTicker = new HashMap<>();

    /** By founder: the funds that have no market. */
    private final IntIntHashMap idleCounts = new IntIntHashMap();

    private final HeapCounter sharesHeap = new HeapCounter();
    private final InsuranceFundUpdateEncoder update = new InsuranceFundUpdateEncoder();

    public InsuranceFunds(Accounts accounts, Ledger ledger, CurrentBlock block, EventEncoder events) {
        this.ledger = ledger;
        this.events = events;
        redemptions = new Redemptions(accounts, ledger, block, events, this::publish);
    }

    public List<InsuranceFund> all() {
        return byId;
    }

    public @Nullable InsuranceFund forMarket(String hash) {
        return byHash.get(hash);
    }

    /** A ticker names the fund of its market, or before the launch the first fund made for it. An id is exact. */
    @Nullable
    InsuranceFund named(String name, @Nullable ListedMarket withThatTicker) {
        return withThatTicker != null
                ? byHash.get(withThatTicker.hash)
                : byHash.getOrDefault(name, firstByTicker.get(name));
    }

    /** Has a fund stand behind a market that has just been made. */
    public void insure(InsuranceFund fund, ListedMarket market, LedgerBalance marketBalance) {
        fund.market = market;
        fund.marketBalance = marketBalance;
        marketBalance.setBacking(fund.balance);
        if (fund.origin != null) {
            idleCounts.addToValue(fund.origin.founder(), -1);
        }
    }

    public SnapshotSection originsSection() {
        return new ListSection<>(
                "fund_origins",
                () -> byId.stream().filter(fund -> fund.origin != null).toList(),
                (fund, out) -> {
                    InsuranceFund.FundOrigin origin = requireNonNull(fund.origin);
                    out.putInt(fund.id)
                            .putInt(origin.founder())
                            .putText(origin.oracleBase())
                            .putText(origin.oracleQuote())
                            .putLong(origin.expiry());
                },
                in -> setOrigin(
                        byId.get(in.getInt()),
                        new InsuranceFund.FundOrigin(in.getInt(), in.getText(), in.getText(), in.getLong())));
    }

    int idleFundsOf(int founder) {
        return idleCounts.get(founder);
    }

    InsuranceFund create(String ticker, String hash, Denom denom, long noticePeriod, Account founder, long units) {
        InsuranceFund fund = add(ticker, hash, denom, noticePeriod);
        restart(fund, founder);
        payIn(fund, founder, units);
        return fund;
    }

    void setOrigin(InsuranceFund fund, InsuranceFund.FundOrigin origin) {
        fund.origin = origin;
        idleCounts.addToValue(origin.founder(), fund.market == null ? 1 : 0);
    }

    void underwrite(InsuranceFund fund, Account underwriter, long units) {
        if (fund.balance.total() == 0) {
            restart(fund, underwriter);
        } else {
            while (!fund.hasSharesFor(units)) {
                divideSharesByTen(fund);
            }
            // With no share left, what little the fund has is nobody's.
            long issued = fund.totalShares == 0 ? ONE_SHARE : fund.sharesFor(units);
            fund.totalShares += issued;
            fund.setShares(underwriter.id, fund.sharesOf(underwriter.id) + issued);
        }
        payIn(fund, underwriter, units);
    }

    /** Moves up to this much from a fund into its market's balance, and returns what it moved. */
    public long draw(InsuranceFund fund, long wanted) {
        return draw(fund, wanted, requireNonNull(fund.marketBalance));
    }

    /** The same into another balance, which is that of a cross pool with a position in the fund's market. */
    public long draw(InsuranceFund fund, long wanted, LedgerBalance to) {
        long drawn = Math.min(wanted, fund.balance.total());
        if (drawn > 0) {
            ledger.move(PostingReason.INSURANCE_DRAW, fund.balance, to, drawn);
            publish(fund);
        }
        return drawn;
    }

    public void publish(InsuranceFund fund) {
        events.start(update, EventSink.PUBLIC).fund(fund.id).ticker(fund.ticker).denom(fund.balance.denom.id);
        Decimals.put(update.balance(), fund.balance.total(), fund.balance.denom.decimals);
        Decimals.put(update.totalShares(), fund.totalShares, InsuranceFund.SHARE_PLACES);
    }

    public void report(IntPredicate visible) {
        SharesRowEncoder row = new SharesRowEncoder();
        for (InsuranceFund fund : byId) {
            publish(fund);
            fund.shares.forEach((account, shares) -> {
                if (visible.test(account)) {
                    Decimals.put(
                            events.start(row, account)
                                    .fund(fund.id)
                                    .account(account)
                                    .shares(),
                            shares,
                            InsuranceFund.SHARE_PLACES);
                }
            });
        }
    }

    public long heapBytes() {
        return (long) byId.size() * HeapCost.FUND + sharesHeap.bytes() + redemptions.heapBytes();
    }

    public void write(StateWriter out) {
        out.putLong(redemptions.lastNumber).putAll(byId, fund -> {
            out.putText(fund.ticker)
                    .putText(fund.marketHash)
                    .putInt(fund.balance.denom.id)
                    .putLong(fund.noticePeriod);
            fund.balance.write(out.putLong(fund.totalShares));
            out.putAll(fund.shares.entrySet(), held -> out.putInt(held.getKey()).putLong(held.getValue()));
            redemptions.write(out, fund);
        });
    }

    public void read(StateReader in, Denoms denoms) {
        redemptions.lastNumber = in.getLong();
        in.forEach(() -> {
            InsuranceFund fund = add(in.getText(), in.getText(), denoms.get(in.getInt()), in.getLong());
            fund.totalShares = in.getLong();
            fund.balance.read(in);
            in.forEach(() -> fund.setShares(in.getInt(), in.getLong()));
            redemptions.read(in, fund);
        });
    }

    private InsuranceFund add(String ticker, String hash, Denom denom, long noticePeriod) {
        InsuranceFund fund = new InsuranceFund(byId.size(), ticker, hash, denom, noticePeriod, sharesHeap);
        byId.add(fund);
        byHash.put(hash, fund);
        firstByTicker.putIfAbsent(ticker, fund);
        return fund;
    }

    /** Voids all shares of a fund that is empty, and issues the first one: 0.99 to the founder, 0.01 to the venue. */
    private void restart(InsuranceFund fund, Account founder) {
        redemptions.voidAll(fund);
        fund.voidShares();
        fund.totalShares = ONE_SHARE;
        fund.setShares(founder.id, FOUNDER_SHARES);
    }

    private void divideSharesByTen(InsuranceFund fund) {
        fund.totalShares /= 10;
        List.copyOf(fund.shares.keySet()).forEach(account -> fund.setShares(account, fund.sharesOf(account) / 10));
        redemptions.divideByTen(fund);
    }

    private void payIn(InsuranceFund fund, Account sender, long units) {
        ledger.move(PostingReason.UNDERWRITING, sender.wallet.of(fund.balance.denom), fund.balance, units);
        publish(fund);
    }
}
