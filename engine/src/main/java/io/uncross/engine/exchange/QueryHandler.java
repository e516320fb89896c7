package io.uncross.engine.exchange;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.OrderBook;
import io.uncross.engine.command.Command;
import io.uncross.engine.derivatives.DerivativeAccount;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BlockRowEncoder;
import io.uncross.protocol.sbe.FindAccountDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.ShowBookPageDecoder;
import io.uncross.protocol.sbe.StaleReason;
import io.uncross.protocol.sbe.StaleRowEncoder;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers queries with rows. The operator sees every account; anyone else sees their own, and what is public. */
final class QueryHandler {
    private final Exchange exchange;

    QueryHandler(Exchange exchange) {
        this.exchange = exchange;
    }

    boolean state(Command query) {
        int viewer = query.sender();
        IntPredicate visible = account -> viewer == Templates.OPERATOR || account == viewer;
        exchange.events
                .start(new BlockRowEncoder(), EventSink.REQUESTER)
                .height(exchange.block.height())
                .time(exchange.block.now())
                .open(EventEncoder.bool(exchange.block.isOpen()))
                .rulesVersion(exchange.rules.version());
        names(query);
        balances(query);
        for (Denom denom : exchange.denoms.all()) {
            Stream.of(denom.feePool, denom.communityPool)
                    .filter(pool -> !pool.isEmpty())
                    .forEach(exchange.ledger::publish);
        }
        for (ListedMarket market : exchange.markets.all()) {
            if (market instanceof DerivativeMarket derivative) {
                exchange.ledger.publish(derivative.balance);
                prices(derivative);
            }
        }
        orders(query);
        positions(query);
        visibleAccounts(query).forEach(exchange.accountControls::report);
        exchange.marginModes.report(query);
        exchange.feeds.reportLimits(exchange.events);
        exchange.funds.report(visible);
        exchange.incentives.report(visible);
        exchange.proposals.report(visible);
        exchange.parameters.report(exchange.events);
        return true;
    }

    boolean names(Command query) {
        exchange.denoms.all().forEach(exchange.denoms::publish);
        visibleAccounts(query).forEach(exchange.accounts::publish);
        exchange.markets.all().forEach(exchange.marketEvents::updated);
        return true;
    }

    boolean findAccount(Command query) {
        return exchange.accounts.lookUp(
                query.sender(), query.as(new FindAccountDecoder()).account());
    }

    boolean balances(Command query) {
        visibleAccounts(query).forEach(owner -> owner.forEachBalance(exchange.ledger::publish));
        return true;
    }

    /** An order's hash needs the name of its fee recipient, so a trader is first told the names that it has given. */
    boolean orders(Command query) {
        exchange.accounts.publishNamesGivenBy(query.sender());
        for (Account owner : visibleAccounts(query)) {
            for (MarketAccount account : exchange.markets.marketAccountsOf(owner)) {
                for (WorkingOrder order = account.firstOrder(); order != null; order = order.nextOfAccount()) {

                    exchange.orderEvents.row(order);
                }
            }
        }
        return true;
    }

    boolean positions(Command query) {
        for (Account owner : visibleAccounts(query)) {
            for (MarketAccount account : exchange.markets.marketAccountsOf(owner)) {
                if (account instanceof DerivativeAccount holder && holder.position.isOpen()) {
                    exchange.positions.report(holder);
                }
            }
        }
        return true;
    }

    boolean book(Command query) {
        ListedMarket market = checkMarket(query.as(new ShowBookDecoder()).market());
        if (market != null) {
            termsAndPrices(market);
            exchange.marketEvents.showBook(market, OrderBook.BEFORE_FIRST_RANK, Integer.MAX_VALUE);
        }
        return market != null;
    }

    /** The last page, which is the first that is not full, also has the market's terms and prices. */
    boolean bookPage(Command query) {
        ShowBookPageDecoder page = query.as(new ShowBookPageDecoder());
        ListedMarket market = checkMarket(page.market());
        if (market != null
                && exchange.marketEvents.showBook(market, page.afterRank(), page.maxLevels()) < page.maxLevels()) {
            termsAndPrices(market);
        }
        return market != null;
    }

    private @Nullable ListedMarket checkMarket(int id) {
        return exchange.markets.checkExists(id);
    }

    private void termsAndPrices(ListedMarket market) {
        exchange.marketEvents.updated(market);
        if (market instanceof DerivativeMarket derivative) {
            prices(derivative);
        }
    }

    private void prices(DerivativeMarket market) {
        exchange.derivativeMarkets.publishMark(market);
        StaleReason stale = market.staleReason(exchange.block.now());
        if (stale != StaleReason.NONE) {
            exchange.events
                    .start(new StaleRowEncoder(), EventSink.REQUESTER)
                    .market(market.id)
                    .reason(stale);
        }
        if (market.kind == MarketKind.PERPETUAL) {
            exchange.funding.publish(market, Decimals.ABSENT);
        }
    }

    private List<Account> visibleAccounts(Command query) {
        return query.sender() == Templates.OPERATOR
                ? exchange.accounts.traders()
                : List.of(exchange.accounts.get(query.sender()));
    }
}
