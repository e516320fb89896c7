package io.uncross.engine.insurance;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.insurance.InsuranceFund.Redemption;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.RedemptionRequestedEncoder;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;

/** The shares that their owners have handed back, from the request until they are paid for. */
public final class Redemptions {
    private static final long MERGE_WINDOW_SECONDS = 86_400;

    private final Accounts accounts;
    private final Ledger ledger;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Consumer<InsuranceFund> onPaid;

    private final TreeSet<Redemption> waiting = new TreeSet<>(Redemption.BY_DUE);

    /** The number of the latest request. */
    long lastNumber;

    Redemptions(
            Accounts accounts, Ledger ledger, CurrentBlock block, EventEncoder events, Consumer<InsuranceFund> onPaid) {
        this.accounts = accounts;
        this.ledger = ledger;
        this.block = block;
        this.events = events;
        this.onPaid = onPaid;
    }

    /** Pays the requests whose notice has run out. */
    public void payDue() {
        while (!waiting.isEmpty() && block.now() > waiting.first().due()) {
            pay(waiting.first());
        }
    }

    /** Pays all requests on a fund whose market has closed. */
    public void payIfClosed(InsuranceFund fund) {
        while (fund.paysAtOnce() && !fund.redemptions.isEmpty()) {
            pay(fund.redemptions.first());
        }
    }

    /** Locks shares that the account has. A request of the last day joins this one, and its notice starts again. */
    void request(InsuranceFund fund, int account, long shares) {
        fund.setShares(account, fund.sharesOf(account) - shares);
        long locked = shares;
        Redemption earlier = fund.latest.get(account);
        if (earlier != null && block.now() - earlier.madeAt() <= MERGE_WINDOW_SECONDS) {
            locked += earlier.shares();
            forget(earlier);
        }
        Redemption redemption = new Redemption(fund, account, locked, block.now(), ++lastNumber);
        remember(redemption);
        RedemptionRequestedEncoder requested = events.start(new RedemptionRequestedEncoder(), account);
        Decimals.put(
                requested.fund(fund.id).account(account).due(redemption.due()).shares(),
                locked,
                InsuranceFund.SHARE_PLACES);
        if (fund.paysAtOnce()) {
            pay(redemption);
        }
    }

    /** Rounds down. A request that is left with no share is gone. */
    void divideByTen(InsuranceFund fund) {
        List<Redemption> before = List.copyOf(fund.redemptions);
        before.forEach(this::forget);
        before.stream()
                .filter(each -> each.shares() >= 10)
                .forEach(each -> remember(
                        new Redemption(fund, each.account(), each.shares() / 10, each.madeAt(), each.number())));
    }

    void voidAll(InsuranceFund fund) {
        List.copyOf(fund.redemptions).forEach(this::forget);
    }

    long heapBytes() {
        return (long) waiting.size() * HeapCost.REDEMPTION;
    }

    void write(StateWriter out, InsuranceFund fund) {
        out.putAll(
                fund.redemptions,
                each -> out.putInt(each.account())
                        .putLong(each.shares())
                        .putLong(each.madeAt())
                        .putLong(each.number()));
    }

    void read(StateReader in, InsuranceFund fund) {
        in.forEach(() -> remember(new Redemption(fund, in.getInt(), in.getLong(), in.getLong(), in.getLong())));
    }

    private void pay(Redemption redemption) {
        InsuranceFund fund = redemption.fund();
        long amount = new FixedPoint()
                .set(fund.worth())
                .timesRatio(redemption.shares(), fund.totalShares)
                .floor();
        fund.totalShares -= redemption.shares();
        forget(redemption);
        ledger.move(
                PostingReason.REDEMPTION,
                fund.balance,
                accounts.get(redemption.account()).wallet.of(fund.balance.denom),
                amount);
        onPaid.accept(fund);
    }

    private void remember(Redemption redemption) {
        waiting.add(redemption);
        redemption.fund().redemptions.add(redemption);
        redemption.fund().latest.put(redemption.account(), redemption);
    }

    private void forget(Redemption redemption) {
        waiting.remove(redemption);
        redemption.fund().redemptions.remove(redemption);
        redemption.fund().latest.remove(redemption.account(), redemption);
    }
}
