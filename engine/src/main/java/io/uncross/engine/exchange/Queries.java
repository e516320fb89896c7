package io.uncross.engine.exchange;

import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ACCOUNT;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Seat;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeSeat;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.events.RefusedException;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BlockRowEncoder;
import io.uncross.protocol.sbe.FindAccountDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.ShowBookDecoder;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/** Answers queries with rows. The operator sees every account; anyone else sees their own, and what is public. */
final class Queries {
    private final Exchange exchange;
    private final Core core;

    Queries(Exchange exchange) {
        this.exchange = exchange;
        core = exchange.core;
    }

    void state(Command query) {
        int viewer = query.sender();
        IntPredicate visible = account -> viewer == Templates.OPERATOR || account == viewer;
        core.events
                .start(new BlockRowEncoder(), EventSink.REQUESTER)
                .height(core.block.height())
                .time(core.block.now())
                .open(Events.bool(core.block.isOpen()))
                .rulesVersion(core.rules.version());
        names(query);
        balances(query);
        for (Denom denom : core.denoms.all()) {
            Stream.of(denom.feePool, denom.communityPool)
                    .filter(pool -> !pool.isEmpty())
                    .forEach(core.ledger::publish);
        }
        for (Market market : core.markets.all()) {
            if (market instanceof DerivativeMarket contract) {
                core.ledger.publish(contract.balance);
                prices(contract);
            }
        }
        orders(query);
        positions(query);
        exchange.contracts.funds.report(visible);
        exchange.incentives.report(visible);
        exchange.governance.report(visible);
    }

    void names(Command query) {
        core.denoms.all().forEach(core.denoms::publish);
        visibleAccounts(query).forEach(core.accounts::publish);
        core.markets.all().forEach(core.marketEvents::updated);
    }

    void findAccount(Command query) {
        Account account = core.accounts.find(query.as(new FindAccountDecoder()).account());
        core.accounts.publish(RefusedException.found(account, UNKNOWN_ACCOUNT, "account", Accounts.NOT_OPEN));
    }

    void balances(Command query) {
        visibleAccounts(query).forEach(account -> account.forEachBalance(core.ledger::publish));
    }

    /** An order's hash needs the name of its fee recipient, so a trader is told those names first. */
    void orders(Command query) {
        IntHashSet named = IntHashSet.newSetWith(query.sender());
        for (Account account : visibleAccounts(query)) {
            for (Seat seat : core.markets.sortedSeatsOf(account)) {
                for (Order order = seat.firstOrder(); order != null; order = order.nextOwn()) {
                    if (query.sender() != Templates.OPERATOR && named.add(order.feeRecipient.id)) {
                        core.accounts.publish(order.feeRecipient);
                    }
                    core.orderEvents.row(order);
                }
            }
        }
    }

    void positions(Command query) {
        for (Account account : visibleAccounts(query)) {
            for (Seat seat : core.markets.sortedSeatsOf(account)) {
                if (seat instanceof DerivativeSeat holder && holder.position.isOpen()) {
                    exchange.contracts.publish(holder);
                }
            }
        }
    }

    void book(Command query) {
        int id = query.as(new ShowBookDecoder()).market();
        Market market = RefusedException.found(core.markets.find(id), UNKNOWN_MARKET, "market", "must be a market");
        core.marketEvents.updated(market);
        if (market instanceof DerivativeMarket contract) {
            prices(contract);
        }
        core.marketEvents.showBook(market);
    }

    private void prices(DerivativeMarket market) {
        exchange.contracts.publishMark(market);
        if (market.kind == MarketKind.PERPETUAL) {
            exchange.risk.funding.publish(market, Decimals.ABSENT);
        }
    }

    private List<Account> visibleAccounts(Command query) {
        return query.sender() == Templates.OPERATOR
                ? core.accounts.traders()
                : List.of(core.accounts.get(query.sender()));
    }
}
