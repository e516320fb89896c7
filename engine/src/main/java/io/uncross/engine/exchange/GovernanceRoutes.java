package io.uncross.engine.exchange;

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
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.ApproveProposalDecoder;
import io.uncross.protocol.sbe.EnableExchangeDecoder;
import io.uncross.protocol.sbe.ForceSettleMarketDecoder;
import io.uncross.protocol.sbe.FundCommunityPoolDecoder;
import io.uncross.protocol.sbe.InstantBinaryOptionsMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantExpiryFuturesMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantPerpetualMarketLaunchDecoder;
import io.uncross.protocol.sbe.InstantSpotMarketLaunchDecoder;
import io.uncross.protocol.sbe.LaunchBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.LaunchExpiryFuturesMarketDecoder;
import io.uncross.protocol.sbe.LaunchPerpetualMarketDecoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignDecoder;
import io.uncross.protocol.sbe.LaunchSpotMarketDecoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.RejectProposalDecoder;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import io.uncross.protocol.sbe.SetParamsDecoder;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import io.uncross.protocol.sbe.SpendFeePoolDecoder;
import io.uncross.protocol.sbe.SubmitProposalDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;

/** The part of the {@link CommandRoutes} that lists and updates markets, sets parameters and decides proposals. */
final class GovernanceRoutes {
    private final Exchange exchange;
    private final CommandDispatcher routes;

    GovernanceRoutes(Exchange exchange) {
        this.exchange = exchange;
        routes = exchange.dispatcher;
    }

    /** Returns the updates, which the end of a block applies. */
    MarketUpdates install() {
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
        CommunityPoolHandler communityPool = new CommunityPoolHandler(
                exchange.accounts, exchange.denoms, exchange.ledger, exchange.spotMarkets, exchange.refusal);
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
                SpendFeePoolDecoder.TEMPLATE_ID,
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
}
