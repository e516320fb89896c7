package io.uncross.engine.exchange;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.sbe.MarketKind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Checks, the slow and obvious way, what must be true of an exchange whatever commands it has had. */
public final class InvariantChecker {
    private final Exchange exchange;
    private final List<String> faults = new ArrayList<>();
    private final Map<LedgerBalance, Long> holds = new HashMap<>();

    private InvariantChecker(Exchange exchange) {
        this.exchange = exchange;
    }

    /** What is wrong, in words; nothing if all is well. */
    public static List<String> of(Exchange exchange) {
        InvariantChecker audit = new InvariantChecker(exchange);
        exchange.markets.all().forEach(audit::checkMarket);
        audit.checkMoney();
        return audit.faults;
    }

    private void checkMarket(ListedMarket market) {
        BigInteger longs = BigInteger.ZERO;
        BigInteger shorts = BigInteger.ZERO;
        for (MarketAccount account : market.accounts()) {
            for (WorkingOrder order = account.firstOrder(); order != null; order = order.nextOfAccount()) {
                checkOrder(order);
            }
            if (account instanceof DerivativeAccount holder) {
                BigInteger quantity = BigInteger.valueOf(holder.position.quantity());
                longs = holder.position.isLong() ? longs.add(quantity) : longs;
                shorts = holder.position.isLong() ? shorts : shorts.add(quantity);
            }
        }
        long bid = market.book.bestPrice(true);
        check(
                bid == OrderBook.NO_PRICE || !market.book.isReachedBy(true, bid),
                "the book of market " + market.id + " is crossed");
        if (market instanceof DerivativeMarket derivative) {
            check(
                    longs.equals(shorts) && longs.equals(BigInteger.valueOf(derivative.openInterest())),
                    "the long and short quantities of market " + market.id + " differ");
            check(
                    derivative.balance.total() + derivative.fundBalance() >= 0,
                    "market " + market.id + " owes more than its insurance fund has");
        }
    }

    /** Rounding up each fill of a spot buy may leave the rest of it with a trace less than its own rounded need. */
    private void checkOrder(WorkingOrder order) {
        ListedMarket market = order.market();
        long need = market.holdFor(order, order.unfilled(), order.isMaker() ? market.makerRate() : market.takerRate());
        boolean mayFallShort = market.kind == MarketKind.SPOT && order.isBuy() && order.unfilled() < order.quantity();
        check(
                order.unfilled() > 0 && order.matched() == 0,
                "order " + order.id() + " is live with nothing to fill, or with a fill unsettled");
        check(
                order.hold() == need || (mayFallShort && order.hold() >= 0 && order.hold() < need),
                "order " + order.id() + " holds " + order.hold() + " units and needs " + need);
        holds.merge(order.heldBalance(), order.hold(), Long::sum);
    }

    private void checkMoney() {
        BigInteger[] sums = new BigInteger[exchange.denoms.all().size()];
        Arrays.fill(sums, BigInteger.ZERO);
        Consumer<LedgerBalance> count = balance -> {
            sums[balance.denom.id] = sums[balance.denom.id].add(BigInteger.valueOf(balance.total()));
            long held = Objects.requireNonNullElse(holds.remove(balance), 0L);
            if (balance.total() - balance.available() != held) {
                faults.add("what is held in " + balance.place + " " + balance.owner + "/" + balance.number
                        + " of denom " + balance.denom.id + " is not what its orders hold");
            }
        };
        exchange.accounts.traders().forEach(owner -> owner.forEachBalance(count));
        exchange.denoms
                .all()
                .forEach(denom -> Stream.of(denom.outside, denom.feePool, denom.communityPool)
                        .forEach(count));
        exchange.funds.all().forEach(fund -> count.accept(fund.balance));
        for (ListedMarket market : exchange.markets.all()) {
            if (market instanceof DerivativeMarket derivative) {
                count.accept(derivative.balance);
            }
        }
        check(holds.values().stream().allMatch(held -> held == 0), "an order holds money of an empty balance");
        for (Denom denom : exchange.denoms.all()) {
            check(
                    sums[denom.id].signum() == 0,
                    "denom " + denom.id + " is not conserved: it is off by " + sums[denom.id] + " units");
        }
    }

    private void check(boolean holdsTrue, String fault) {
        if (!holdsTrue) {
            faults.add(fault);
        }
    }
}
