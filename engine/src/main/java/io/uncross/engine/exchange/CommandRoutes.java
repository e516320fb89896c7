package io.uncross.engine.exchange;

import io.uncross.engine.accounts.AccountHandler;
import io.uncross.engine.controls.MarketLimitsHandler;
import io.uncross.engine.derivatives.ConditionalOrderTrigger;
import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.DerivativeOrderValidator;
import io.uncross.engine.governance.MarketUpdates;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.StakeHandler;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.orders.AccountControlHandler;
import io.uncross.engine.orders.BatchHandler;
import io.uncross.engine.orders.BatchItemRunner;
import io.uncross.engine.orders.MassCancelHandler;
import io.uncross.engine.orders.OrderHandler;
import io.uncross.engine.orders.OrderRouter;
import io.uncross.engine.orders.ReduceOrderHandler;
import io.uncross.engine.risk.PositionsAtRisk;
import io.uncross.engine.spot.SpotOrderHandler;
import io.uncross.protocol.sbe.ActivateStakeGrantDecoder;
import io.uncross.protocol.sbe.AuthorizeStakeGrantsDecoder;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.CancelAllAfterDecoder;
import io.uncross.protocol.sbe.CancelAllOrdersDecoder;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.DepositDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.ExternalTransferDecoder;
import io.uncross.protocol.sbe.FindAccountDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.ListBalancesDecoder;
import io.uncross.protocol.sbe.ListKeysDecoder;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.ListOrdersDecoder;
import io.uncross.protocol.sbe.ListPositionsAtRiskDecoder;
import io.uncross.protocol.sbe.ListPositionsDecoder;
import io.uncross.protocol.sbe.MassCancelDecoder;
import io.uncross.protocol.sbe.OpenAccountDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.OptOutOfRewardsDecoder;
import io.uncross.protocol.sbe.PayOutDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.ReduceOrderDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RegisterDenomDecoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.sbe.ResumeAccountDecoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.sbe.SetMarketLimitsDecoder;
import io.uncross.protocol.sbe.SetTradingModeDecoder;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.ShowBookPageDecoder;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.StateDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;
import io.uncross.protocol.sbe.SuspendAccountDecoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import io.uncross.protocol.sbe.WithdrawDecoder;
import java.util.stream.IntStream;

/** The table of all commands and queries: it makes the handler of each, and says whether that needs an open block. */
public final class CommandRoutes {
    private final Exchange exchange;
    private final CommandDispatcher routes;

    private CommandRoutes(Exchange exchange) {
        this.exchange = exchange;
        routes = exchange.dispatcher;
    }

    public static void install(Exchange exchange) {
        CommandRoutes table = new CommandRoutes(exchange);
        DerivativeOrderHandler derivatives = table.orderHandler(MarketFamily.DERIVATIVE);
        table.routeAccess();
        table.routeAccounts();
        table.routeOrders(derivatives);
        LiquidationParts liquidation = LiquidationParts.of(exchange, derivatives);
        new RiskRoutes(exchange).install(derivatives, liquidation);
        table.routeBlocks(derivatives, liquidation, table.routeCancels(), new GovernanceRoutes(exchange).install());
        table.routeMarketControls();
        table.routeIncentives();
        table.routeQueries();
    }

    private void routeAccess() {
        routes.anyTime(
                exchange.access::apply,
                RegisterKeyDecoder.TEMPLATE_ID,
                RevokeKeyDecoder.TEMPLATE_ID,
                ListKeysDecoder.TEMPLATE_ID,
                OpenStreamDecoder.TEMPLATE_ID,
                CloseStreamDecoder.TEMPLATE_ID,
                SuspendStreamsDecoder.TEMPLATE_ID,
                RequestDecoder.TEMPLATE_ID,
                RefusedRequestDecoder.TEMPLATE_ID,
                QueryDecoder.TEMPLATE_ID);
    }

    private void routeAccounts() {
        AccountHandler accounts = new AccountHandler(
                exchange.accounts, exchange.denoms, exchange.ledger, exchange.references, exchange.refusal);
        routes.anyTime(accounts::registerDenom, RegisterDenomDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::openAccount, OpenAccountDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::fund, FundDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::payOut, PayOutDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::deposit, DepositDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::withdraw, WithdrawDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::subaccountTransfer, SubaccountTransferDecoder.TEMPLATE_ID);
        routes.anyTime(accounts::externalTransfer, ExternalTransferDecoder.TEMPLATE_ID);
    }

    private void routeOrders(DerivativeOrderHandler derivatives) {
        OrderHandler spot = new SpotOrderHandler(
                exchange.orderValidator,
                exchange.orders,
                exchange.fees,
                exchange.incentives.discounts,
                exchange.spotMatching,
                exchange.refusal);
        BatchItemRunner items = new BatchItemRunner(
                exchange.accounts,
                exchange.orders,
                exchange.orderValidator,
                exchange.cancels,
                exchange.answers,
                exchange.refusal);
        BatchHandler batches = new BatchHandler(spot, derivatives, items, exchange.accounts, exchange.refusal);
        OrderRouter router = new OrderRouter(
                spot,
                derivatives,
                orderHandler(MarketFamily.BINARY_OPTION),
                exchange.cancels,
                batches,
                exchange.orderValidator,
                exchange.markets,
                exchange.refusal);
        routes.inBlock(
                router::apply,
                IntStream.rangeClosed(
                                CreateSpotLimitOrderDecoder.TEMPLATE_ID, CancelBinaryOptionsOrderDecoder.TEMPLATE_ID)
                        .toArray());
        routes.anyTime(exchange.cancels::cancelAllOfSender, CancelAllOrdersDecoder.TEMPLATE_ID);
    }

    /** Returns the handler of the timers, which the beginning of a block fires. */
    private AccountControlHandler routeCancels() {
        ReduceOrderHandler reductions = new ReduceOrderHandler(
                exchange.cancels, exchange.orderValidator, exchange.markets, exchange.orders, exchange.refusal);
        MassCancelHandler massCancels =
                new MassCancelHandler(exchange.accounts, exchange.markets, exchange.orders, exchange.refusal);
        AccountControlHandler accountControls = new AccountControlHandler(
                exchange.accounts, exchange.accountControls, massCancels, exchange.block, exchange.refusal);
        routes.inBlock(reductions::reduce, ReduceOrderDecoder.TEMPLATE_ID);
        routes.anyTime(massCancels::cancel, MassCancelDecoder.TEMPLATE_ID);
        routes.inBlock(accountControls::cancelAllAfter, CancelAllAfterDecoder.TEMPLATE_ID);
        routes.anyTime(accountControls::suspend, SuspendAccountDecoder.TEMPLATE_ID);
        routes.anyTime(accountControls::resume, ResumeAccountDecoder.TEMPLATE_ID);
        return accountControls;
    }

    private void routeBlocks(
            DerivativeOrderHandler derivatives,
            LiquidationParts liquidation,
            AccountControlHandler accountControls,
            MarketUpdates updates) {
        FeeDiscounts discounts = exchange.incentives.discounts;
        BeginBlockHandler begin = new BeginBlockHandler(
                exchange.block,
                exchange.orders,
                accountControls,
                exchange.funding,
                exchange.lifecycle,
                exchange.incentives.rewards,
                discounts,
                exchange.events,
                exchange.refusal);
        ConditionalOrderTrigger triggers = new ConditionalOrderTrigger(
                derivatives,
                exchange.orders,
                exchange.orderEvents,
                exchange.refusal,
                exchange.parameters,
                exchange.rules);
        BlockMatching matching = new BlockMatching(
                exchange.markets,
                exchange.spotMatching,
                exchange.derivativeMatching,
                discounts,
                triggers,
                liquidation.rescue(),
                liquidation.automatic(),
                exchange.funding,
                exchange.tradingModes);
        RulesUpgrade upgrade = new RulesUpgrade(exchange);
        EndBlockHandler end = new EndBlockHandler(
                exchange.block,
                matching,
                updates,
                exchange.funds.redemptions,
                exchange.changes,
                exchange.markets.pools,
                exchange.events,
                exchange.refusal,
                upgrade);
        routes.anyTime(upgrade::raise, RaiseRulesVersionDecoder.TEMPLATE_ID);
        routes.anyTime(begin::begin, BeginBlockDecoder.TEMPLATE_ID);
        routes.inBlock(end::end, EndBlockDecoder.TEMPLATE_ID);
    }

    private void routeMarketControls() {
        MarketLimitsHandler limits = new MarketLimitsHandler(exchange.markets, exchange.marketEvents, exchange.refusal);
        routes.inBlock(exchange.tradingModes::set, SetTradingModeDecoder.TEMPLATE_ID);
        routes.anyTime(limits::set, SetMarketLimitsDecoder.TEMPLATE_ID);
    }

    private void routeIncentives() {
        StakeHandler stakes = new StakeHandler(
                exchange.incentives,
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.block,
                exchange.rules,
                exchange.refusal);
        routes.anyTime(stakes::stake, StakeDecoder.TEMPLATE_ID);
        routes.anyTime(stakes::unstake, UnstakeDecoder.TEMPLATE_ID);
        routes.inBlock(stakes::authorizeGrants, AuthorizeStakeGrantsDecoder.TEMPLATE_ID);
        routes.anyTime(stakes::activateGrant, ActivateStakeGrantDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.incentives.rewards::optOut, OptOutOfRewardsDecoder.TEMPLATE_ID);
    }

    private void routeQueries() {
        QueryHandler queries = new QueryHandler(exchange);
        routes.anyTime(queries::state, StateDecoder.TEMPLATE_ID);
        routes.anyTime(queries::names, ListNamesDecoder.TEMPLATE_ID);
        routes.anyTime(queries::findAccount, FindAccountDecoder.TEMPLATE_ID);
        routes.anyTime(queries::balances, ListBalancesDecoder.TEMPLATE_ID);
        routes.anyTime(queries::orders, ListOrdersDecoder.TEMPLATE_ID);
        routes.anyTime(queries::positions, ListPositionsDecoder.TEMPLATE_ID);
        routes.anyTime(
                new PositionsAtRisk(exchange.markets, exchange.positions, exchange.refusal)::list,
                ListPositionsAtRiskDecoder.TEMPLATE_ID);
        routes.anyTime(queries::bookPage, ShowBookPageDecoder.TEMPLATE_ID);
        routes.anyTime(queries::book, ShowBookDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.rules::confirm, RequireRulesVersionDecoder.TEMPLATE_ID);
    }

    private DerivativeOrderHandler orderHandler(MarketFamily family) {
        DerivativeOrderValidator validator = new DerivativeOrderValidator(
                exchange.markets,
                exchange.parameters,
                exchange.refusal,
                exchange.block,
                exchange.rules,
                exchange.crossPools);
        return new DerivativeOrderHandler(
                family,
                exchange.orderValidator,
                validator,
                exchange.orders,
                exchange.reduceOnly,
                exchange.derivativeMatching,
                exchange.fees,
                exchange.incentives.discounts,
                exchange.refusal);
    }
}
