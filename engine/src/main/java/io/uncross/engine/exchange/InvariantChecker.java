package io.uncross.engine.exchange;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PoolAudit;
import io.uncross.engine.exchange.InheritedHarm.Harm;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.RuleChange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks, by going through the whole state, what must be true of an exchange whatever commands it has had. */
public final class InvariantChecker {
    private final Exchange exchange;
    private final boolean forbidsDebt;
    private final List<String> faults = new ArrayList<>();

    private InvariantChecker(Exchange exchange) {
        this.exchange = exchange;
        forbidsDebt = exchange.rules.has(RuleChange.NO_FILL_OVERDRAWS);
    }

    /** What is wrong, in words; nothing if all is well. */
    public static List<String> faultsOf(Exchange exchange) {
        OrderChecker orders = new OrderChecker(exchange);
        for (ListedMarket market : exchange.markets.all()) {
            for (MarketAccount account : market.accounts()) {
                for (WorkingOrder order = account.firstOrder(); order != null; order = order.nextOfAccount()) {
                    orders.verify(order, false);
                }
            }
        }
        List<String> faults = orders.faults();
        exchange.derivativeMarkets.all().stream()
                .filter(market -> !market.hasRightPositionSums())
                .forEach(market -> faults.add("the position cap of market " + market.id + " has lost count"));
        faults.addAll(faultsBesideOrders(exchange));
        exchange.derivativeMarkets.all().forEach(market -> faults.addAll(PoolAudit.faultsOf(market)));
        return faults;
    }

    /** Throws if anything is wrong, under rules that promise that nothing is. */
    public static void requireSound(Exchange exchange) {
        if (exchange.rules.has(RuleChange.ENGINE_CHECKS_ITSELF)) {
            requireNone(faultsOf(exchange));
        }
    }

    static void requireNone(List<String> faults) {
        if (!faults.isEmpty()) {
            throw new IllegalStateException("an invariant is broken: " + faults.get(0));
        }
    }

    /** The part that takes no time for an order. An {@link OrderChecker} does the rest. */
    static List<String> faultsBesideOrders(Exchange exchange) {
        InvariantChecker checker = new InvariantChecker(exchange);
        exchange.markets.all().forEach(checker::verifyMarket);
        checker.verifyMoney();
        checker.verifyPoolDebts();
        return checker.faults;
    }

    /** By denom id. The sums may wrap on the way, since the true ones fit. */
    static List<Harm> harmOf(Exchange exchange) {
        long[] imbalances = new long[exchange.denoms.all().size()];
        long[] debts = new long[imbalances.length];
        forEachBalance(exchange, balance -> {
            imbalances[balance.denom.id] += balance.total();
            debts[balance.denom.id] += balance.debt();
        });
        return IntStream.range(0, debts.length)
                .mapToObj(id -> new Harm(imbalances[id], debts[id]))
                .toList();
    }

    static void forEachBalance(Exchange exchange, Consumer<LedgerBalance> action) {
        exchange.accounts.traders().forEach(owner -> owner.forEachBalance(action));
        exchange.denoms
                .all()
                .forEach(denom -> Stream.of(denom.outside, denom.feePool, denom.communityPool)
                        .forEach(action));
        exchange.funds.all().forEach(fund -> action.accept(fund.balance));
        exchange.derivativeMarkets.all().forEach(market -> action.accept(market.balance));
    }

    private void verifyMarket(ListedMarket market) {

        long bid = market.book.bestPrice(true);
        if (bid != OrderBook.NO_PRICE && market.book.isReachedBy(true, bid)) {
            faults.add("the book of market " + market.id + " is crossed");
        }
        if (market instanceof DerivativeMarket derivative) {
            verifyPositions(derivative);
        }
    }

    private void verifyPositions(DerivativeMarket market) {
        long longs = 0;
        long shorts = 0;
        for (DerivativeAccount holder : market.holders()) {
            longs += holder.position.isLong() ? holder.position.quantity() : 0;
            shorts += holder.position.isLong() ? 0 : holder.position.quantity();
        }
        if (longs != shorts || longs != market.openInterest()) {
            faults.add("the long and short quantities of market " + market.id + " differ");
        }
        // Where debt is forbidden, a market's counts with all the rest.
        if (!forbidsDebt && market.balance.debt() > 0) {
            faults.add("market " + market.id + " owes more than its insurance fund has");
        }
    }

    private void verifyPoolDebts() {
        long[] debts = new long[exchange.denoms.all().size()];
        forEachBalance(
                exchange,
                balance -> debts[balance.denom.id] +=
                        balance.collateral() == null ? 0 : Math.max(0, -balance.available()));
        for (Denom denom : exchange.denoms.all()) {
            if (debts[denom.id] != denom.poolDebt()) {
                faults.add("the debts of cross pools in denom " + denom.id + " are miscounted");
            }
        }
    }

    private void verifyMoney() {
        List<Harm> harms = harmOf(exchange);
        for (Denom denom : exchange.denoms.all()) {
            Harm now = harms.get(denom.id);
            Harm inherited = exchange.inheritedHarm.of(denom);
            if (now.imbalance() != inherited.imbalance()) {
                faults.add("denom " + denom.id + " is not conserved: it is off by "
                        + (now.imbalance() - inherited.imbalance()) + " units");
            }
            if (forbidsDebt && now.debt() > inherited.debt()) {
                faults.add("denom " + denom.id + " is overdrawn by " + (now.debt() - inherited.debt()) + " units");
            }
        }
    }
}
