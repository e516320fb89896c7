package io.uncross.engine.exchange;

import io.uncross.engine.accounts.AccountHandler;
import io.uncross.engine.derivatives.ConditionalOrderTrigger;
import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.DerivativeOrderValidator;
import io.uncross.engine.derivatives.MarginHandler;
import io.uncross.engine.governance.BinaryOptionUpdates;
import io.uncross.engine.governance.CommunityPoolHandler;
import io.uncross.engine.governance.DerivativeLauncher;
import io.uncross.engine.governance.DerivativeUpdates;
import io.uncross.engine.governance.ForcedSettlements;
import io.uncross.engine.governance.ListingRules;
import io.uncross.engine.governance.MarketParamsValidator;
import io.uncross.engine.governance.MarketUpdates;
import io.uncross.engine.governance.ParameterHandler;
import io.uncross.engine.governance.ProposalHandler;
import io.uncross.engine.governance.ProposalPlanner;
import io.uncross.engine.governance.SpotLauncher;
import io.uncross.engine.governance.SpotUpdates;
import io.uncross.engine.governance.TickChanges;
import io.uncross.engine.incentives.CampaignProposals;
import io.uncross.engine.incentives.DiscountProposals;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.StakeHandler;
import io.uncross.engine.insurance.InsuranceHandler;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.orders.BatchHandler;
import io.uncross.engine.orders.BatchItemRunner;
import io.uncross.engine.orders.OrderHandler;
import io.uncross.engine.orders.OrderRouter;
import io.uncross.engine.risk.LiquidationEngine;
import io.uncross.engine.risk.LiquidationHandler;
import io.uncross.engine.risk.PriceRelayHandler;
import io.uncross.engine.spot.SpotOrderHandler;
import io.uncross.protocol.sbe.ActivateStakeGrantDecoder;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.ApproveProposalDecoder;
import io.uncross.protocol.sbe.AuthorizeStakeGrantsDecoder;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.CancelAllOrdersDecoder;
import io.uncross.protocol.sbe.CancelBinaryOptionsOrderDecoder;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.CreateInsuranceFundDecoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderDecoder;
import io.uncross.protocol.sbe.DecreasePositionMarginDecoder;
import io.uncross.protocol.sbe.DepositDecoder;
import io.uncross.protocol.sbe.EmergencySettleMarketDecoder;
import io.uncross.protocol.sbe.EnableExchangeDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.ExternalTransferDecoder;
import io.uncross.protocol.sbe.FindAccountDecoder;
import io.uncross.protocol.sbe.ForceSettleMarketDecoder;
import io.uncross.protocol.sbe.FundCommunityPoolDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.GrantPriceFeederDecoder;
import io.uncross.protocol.sbe.GrantProviderDecoder;
import io.uncross.protocol.sbe.IncreasePositionMarginDecoder;
import io.uncross.protocol.sbe.InstantBinaryOptionsMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantExpiryFuturesMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantPerpetualMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantSpotMarketLaunchDecoder;
import io.uncross.protocol.sbe.LaunchBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.LaunchExpiryFuturesMarketDecoder;
import io.uncross.protocol.sbe.LaunchPerpetualMarketDecoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignDecoder;
import io.uncross.protocol.sbe.LaunchSpotMarketDecoder;
import io.uncross.protocol.sbe.LiquidatePositionDecoder;
import io.uncross.protocol.sbe.ListBalancesDecoder;
import io.uncross.protocol.sbe.ListKeysDecoder;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.ListOrdersDecoder;
import io.uncross.protocol.sbe.ListPositionsDecoder;
import io.uncross.protocol.sbe.OpenAccountDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.OptOutOfRewardsDecoder;
import io.uncross.protocol.sbe.PayOutDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RegisterDenomDecoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RejectProposalDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.RequestRedemptionDecoder;
import io.uncross.protocol.sbe.RequireRulesVersionDecoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.sbe.RevokePriceFeederDecoder;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import io.uncross.protocol.sbe.SetFeedLimitsDecoder;
import io.uncross.protocol.sbe.SetParamsDecoder;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.ShowBookPageDecoder;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.StateDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;
import io.uncross.protocol.sbe.SubmitProposalDecoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import io.uncross.protocol.sbe.UnderwriteDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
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
        table.routePrices();
        table.routeRisk(derivatives);
        table.routeBlocks(derivatives, table.routeGovernance());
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

    private void routePrices() {
        PriceRelayHandler prices = new PriceRelayHandler(
                exchange.feeds,
                exchange.derivativeMarkets,
                exchange.block,
                exchange.events,
                exchange.refusal,
                exchange.rules);
        routes.anyTime(exchange.feeds::grantFeeder, GrantPriceFeederDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::revokeFeeder, RevokePriceFeederDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::grantProvider, GrantProviderDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.feeds::setLimits, SetFeedLimitsDecoder.TEMPLATE_ID);
        routes.inBlock(prices::relay, RelayPriceDecoder.TEMPLATE_ID);
        routes.inBlock(prices::relayForProvider, RelayProviderPriceDecoder.TEMPLATE_ID);
    }

    private void routeRisk(DerivativeOrderHandler derivatives) {
        MarginHandler margins = new MarginHandler(
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.markets,
                exchange.positions,
                exchange.orderValidator,
                exchange.parameters,
                exchange.block,
                exchange.refusal,
                exchange.rules);
        routes.inBlock(margins::increase, IncreasePositionMarginDecoder.TEMPLATE_ID);
        routes.inBlock(margins::decrease, DecreasePositionMarginDecoder.TEMPLATE_ID);

        InsuranceHandler insurance = new InsuranceHandler(
                exchange.funds,
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.markets,
                exchange.feeds,
                exchange.parameters,
                exchange.block,
                exchange.refusal,
                exchange.rules);
        routes.anyTime(insurance::create, CreateInsuranceFundDecoder.TEMPLATE_ID);
        routes.anyTime(insurance::underwrite, UnderwriteDecoder.TEMPLATE_ID);
        routes.inBlock(insurance::requestRedemption, RequestRedemptionDecoder.TEMPLATE_ID);

        LiquidationEngine engine = new LiquidationEngine(
                derivatives,
                exchange.derivativeMatching,
                exchange.orders,
                exchange.ledger,
                exchange.positions,
                exchange.funds,
                exchange.settlements,
                exchange.events,
                exchange.rules);
        LiquidationHandler liquidations = new LiquidationHandler(
                engine,
                derivatives,
                exchange.orderValidator,
                exchange.accounts,
                exchange.settlements,
                exchange.parameters,
                exchange.refusal,
                exchange.block,
                exchange.rules);
        routes.inBlock(liquidations::liquidate, LiquidatePositionDecoder.TEMPLATE_ID);
        routes.inBlock(liquidations::settleInEmergency, EmergencySettleMarketDecoder.TEMPLATE_ID);
    }

    /** Returns the updates, which the end of a block applies. */
    private MarketUpdates routeGovernance() {
        MarketParamsValidator validator = new MarketParamsValidator(exchange.feeds, exchange.refusal);
        ListingRules listings = new ListingRules(
                validator,
                exchange.proposals,
                exchange.accounts,
                exchange.denoms,
                exchange.ledger,
                exchange.markets,
                exchange.incentives,
                exchange.parameters,
                exchange.refusal);
        SpotLauncher spot = new SpotLauncher(
                listings, validator, exchange.spotMarkets, exchange.denoms, exchange.parameters, exchange.refusal);
        DerivativeLauncher derivatives = new DerivativeLauncher(
                listings,
                validator,
                exchange.derivativeMarkets,
                exchange.lifecycle,
                exchange.feeds,
                exchange.funds,
                exchange.accounts,
                exchange.denoms,
                exchange.parameters,
                exchange.block,
                exchange.refusal,
                exchange.rules);
        routes.anyTime(spot::launchInstantly, InstantSpotMarketLaunchDecoder.TEMPLATE_ID);
        routes.inBlock(
                derivatives::launchInstantly,
                InstantPerpetualMarketLaunchDecoder.TEMPLATE_ID,
                InstantExpiryFuturesMarketLaunchDecoder.TEMPLATE_ID,
                InstantBinaryOptionsMarketLaunchDecoder.TEMPLATE_ID);

        ParameterHandler parameters = new ParameterHandler(exchange.parameters, exchange.events, exchange.refusal);
        CommunityPoolHandler communityPool =
                new CommunityPoolHandler(exchange.accounts, exchange.denoms, exchange.ledger, exchange.refusal);
        routes.anyTime(parameters::set, SetParamsDecoder.TEMPLATE_ID);

        routes.anyTime(communityPool::fund, FundCommunityPoolDecoder.TEMPLATE_ID);

        TickChanges ticks = new TickChanges(
                validator,
                exchange.markets,
                exchange.derivativeMarkets,
                exchange.orders,
                exchange.rules,
                exchange.refusal);
        MarketUpdates updates = new MarketUpdates(
                new SpotUpdates(
                        listings,
                        validator,
                        exchange.markets,
                        exchange.orders,
                        exchange.refusal,
                        ticks,
                        exchange.rules),
                new DerivativeUpdates(
                        listings,
                        validator,
                        exchange.markets,
                        exchange.derivativeMarkets,
                        exchange.lifecycle,
                        exchange.feeds,
                        exchange.orders,
                        exchange.ledger,
                        exchange.block,
                        exchange.refusal,
                        ticks,
                        exchange.funding,
                        exchange.rules),
                new BinaryOptionUpdates(
                        exchange.markets,
                        exchange.marketEvents,
                        exchange.lifecycle,
                        exchange.settlements,
                        exchange.block,
                        exchange.refusal,
                        exchange.rules));
        routeProposals(new ProposalPlanner(
                parameters,
                communityPool,
                spot,
                derivatives,
                updates,
                new ForcedSettlements(exchange.markets, exchange.settlements, exchange.refusal),
                new DiscountProposals(
                        exchange.incentives.discounts,
                        exchange.denoms,
                        exchange.markets,
                        exchange.parameters,
                        exchange.refusal,
                        updates::upcomingParams),
                new CampaignProposals(
                        exchange.incentives.rewards,
                        exchange.accounts,
                        exchange.denoms,
                        exchange.block,
                        exchange.refusal),
                exchange.refusal));
        return updates;
    }

    private void routeProposals(ProposalPlanner planner) {
        ProposalHandler proposals =
                new ProposalHandler(planner, exchange.proposals, exchange.parameters, exchange.refusal);
        routes.inBlock(proposals::submit, SubmitProposalDecoder.TEMPLATE_ID);
        routes.inBlock(proposals::approve, ApproveProposalDecoder.TEMPLATE_ID);
        routes.anyTime(proposals::reject, RejectProposalDecoder.TEMPLATE_ID);
        routes.anyTime(
                proposals::run,
                EnableExchangeDecoder.TEMPLATE_ID,
                SpendCommunityPoolDecoder.TEMPLATE_ID,
                LaunchSpotMarketDecoder.TEMPLATE_ID);
        routes.inBlock(
                proposals::run,
                LaunchPerpetualMarketDecoder.TEMPLATE_ID,
                LaunchExpiryFuturesMarketDecoder.TEMPLATE_ID,
                LaunchBinaryOptionsMarketDecoder.TEMPLATE_ID,
                UpdateSpotMarketDecoder.TEMPLATE_ID,
                UpdateDerivativeMarketDecoder.TEMPLATE_ID,
                AdminUpdateBinaryOptionsMarketDecoder.TEMPLATE_ID,
                ForceSettleMarketDecoder.TEMPLATE_ID,
                SetFeeDiscountScheduleDecoder.TEMPLATE_ID,
                LaunchRewardCampaignDecoder.TEMPLATE_ID,
                UpdateRewardCampaignDecoder.TEMPLATE_ID,
                ReduceRewardPointsDecoder.TEMPLATE_ID);
    }

    private void routeBlocks(DerivativeOrderHandler derivatives, MarketUpdates updates) {
        FeeDiscounts discounts = exchange.incentives.discounts;
        BeginBlockHandler begin = new BeginBlockHandler(
                exchange.block,
                exchange.orders,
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
                exchange.funding);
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
        routes.anyTime(queries::bookPage, ShowBookPageDecoder.TEMPLATE_ID);
        routes.anyTime(queries::book, ShowBookDecoder.TEMPLATE_ID);
        routes.anyTime(exchange.rules::confirm, RequireRulesVersionDecoder.TEMPLATE_ID);
    }

    private DerivativeOrderHandler orderHandler(MarketFamily family) {
        DerivativeOrderValidator validator = new DerivativeOrderValidator(
                exchange.markets, exchange.parameters, exchange.refusal, exchange.block, exchange.rules);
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
