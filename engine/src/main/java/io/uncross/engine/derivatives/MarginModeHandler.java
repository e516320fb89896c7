package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN_MODE;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarginMode;
import io.uncross.protocol.sbe.MarginModeUpdateEncoder;
import io.uncross.protocol.sbe.PoolRowEncoder;
import io.uncross.protocol.sbe.SetMarginModeDecoder;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Switches a subaccount between isolated and cross margin, and reports the modes and the pools. */
public final class MarginModeHandler {
    private final CrossPools pools;
    private final Accounts accounts;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Refusal refusal;
    private final PoolValuation valuation;

    public MarginModeHandler(
            CrossPools pools,
            Accounts accounts,
            MarketRegistry markets,
            OrderManager orders,
            Parameters parameters,
            CurrentBlock block,
            EventEncoder events,
            Refusal refusal) {
        this.pools = pools;
        this.accounts = accounts;
        this.markets = markets;
        this.orders = orders;
        this.block = block;
        this.events = events;
        this.refusal = refusal;
        valuation = new PoolValuation(parameters);
    }

    public boolean set(Command command) {
        SetMarginModeDecoder set = command.as(new SetMarginModeDecoder());
        SubaccountIdDecoder named = set.subaccount();
        if (!(accounts.checkOpen(named.account(), "subaccount")
                && refusal.check(
                        set.mode() != MarginMode.UNRECOGNISED, INVALID_COMMAND, "mode", "must be isolated or cross")
                && accounts.checkOwner(command.sender(), named.account(), "subaccount"))) {
            return false;
        }
        Account owner = accounts.get(named.account());
        Subaccount subaccount = accounts.findSubaccount(owner.id, named.number());
        if (subaccount != null && subaccount.isCross()) {
            return set.mode() == MarginMode.CROSS || makeIsolated(subaccount);
        }
        // A subaccount that is not in use has nothing for which it could be refused.
        return set.mode() == MarginMode.ISOLATED
                || (accounts.checkRoomFor(owner, named.number(), owner.id, "subaccount")
                        && makeCross(accounts.useSubaccount(owner, named.number())));
    }

    /** Reports each cross subaccount that the sender may see, and each of its pools that has a position or an order. */
    public boolean report(Command query) {
        for (CrossPools.CrossSubaccount cross : pools.visibleTo(query.sender())) {
            publish(cross.subaccount());
            cross.pools().stream()
                    .filter(pool -> pool.size() > 0)
                    .sorted(Comparator.comparingInt(pool -> pool.balance.denom.id))
                    .forEach(this::report);
        }
        return true;
    }

    private boolean makeIsolated(Subaccount subaccount) {
        List<DerivativeAccount> all = accountsOf(subaccount);
        if (all.stream().anyMatch(DerivativeAccount::hasPositionOrOrder)) {
            return refusal.because(
                    INVALID_MARGIN_MODE, "subaccount", "must have no derivative position or order, to become isolated");
        }
        pools.unregister(subaccount, all);
        publish(subaccount);
        return true;
    }

    private boolean makeCross(Subaccount subaccount) {
        List<DerivativeAccount> inUse = accountsOf(subaccount).stream()
                .filter(DerivativeAccount::hasPositionOrOrder)
                .toList();
        if (!refusal.check(
                inUse.stream()
                        .allMatch(account -> account.market().riskSettings().crossMargin()),
                INVALID_MARGIN_MODE,
                "subaccount",
                "must have positions and orders only in markets with cross_margin, to become cross")) {
            return false;
        }
        Collection<CrossPool> trial = trialPools(subaccount, inUse);
        if (!(trial.stream().allMatch(pool -> pools.checks.checkSpan(pool.size()) && pools.checks.checkFresh(pool))
                && trial.stream().allMatch(this::checkFreeWithHoldsReleased))) {
            return false;
        }
        // Accepted: nothing below can fail.
        inUse.stream().flatMap(MarginModeHandler::ordersOf).forEach(order -> orders.setHold(order, 0));
        pools.register(subaccount);
        inUse.forEach(pools::memberOf);
        publish(subaccount);
        return true;
    }

    /** The pools that an isolated subaccount would have. Nothing else knows of them. */
    private Collection<CrossPool> trialPools(Subaccount subaccount, List<DerivativeAccount> inUse) {
        Map<Integer, CrossPool> byDenom = new TreeMap<>();
        subaccount.balances.forEachInUse(
                balance -> byDenom.put(balance.denom.id, new CrossPool(pools, subaccount, balance)));
        for (DerivativeAccount account : inUse) {
            CrossPool pool = byDenom.computeIfAbsent(
                    account.quote.denom.id, id -> new CrossPool(pools, subaccount, account.quote));
            pool.add(pools.newMember(pool, account));
        }
        return byDenom.values();
    }

    private boolean checkFreeWithHoldsReleased(CrossPool pool) {
        long held = pool.members()
                .flatMap(member -> ordersOf(member.account))
                .mapToLong(WorkingOrder::hold)
                .sum();
        long free = valuation.of(pool, pool.balance.available() + held).free();
        return refusal.check(
                free >= 0,
                INSUFFICIENT_MARGIN,
                "subaccount",
                "must have a free margin of 0 or more in each pool, but one would have",
                free,
                pool.balance.denom.decimals);
    }

    private List<DerivativeAccount> accountsOf(Subaccount subaccount) {
        List<DerivativeAccount> found = new ArrayList<>();
        for (ListedMarket market : markets.all()) {
            if (market.findAccount(subaccount.account.id, subaccount.number) instanceof DerivativeAccount account) {
                found.add(account);
            }
        }
        return found;
    }

    private static Stream<WorkingOrder> ordersOf(DerivativeAccount account) {
        return Stream.iterate(account.firstOrder(), Objects::nonNull, WorkingOrder::nextOfAccount);
    }

    private void publish(Subaccount subaccount) {
        subaccount.putInto(events.start(new MarginModeUpdateEncoder(), subaccount.account.id)
                .mode(subaccount.isCross() ? MarginMode.CROSS : MarginMode.ISOLATED)
                .subaccount());
    }

    private void report(CrossPool pool) {
        Denom denom = pool.balance.denom;
        PoolRowEncoder row = events.start(new PoolRowEncoder(), EventSink.REQUESTER)
                .denom(denom.id)
                .stale(EventEncoder.bool(pool.isStale(block.now())));
        pool.subaccount.putInto(row.subaccount());
        valuation.of(pool);
        Decimals.put(row.equity(), valuation.equity(), denom.decimals);
        Decimals.put(row.maintenance(), valuation.maintenance(), denom.decimals);
        Decimals.put(row.requirement(), valuation.requirement(), denom.decimals);
        Decimals.put(row.free(), valuation.free(), denom.decimals);
        Decimals.put(row.profit(), valuation.profit(), denom.decimals);
    }
}
