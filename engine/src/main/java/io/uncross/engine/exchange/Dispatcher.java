package io.uncross.engine.exchange;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ACCOUNT;

import io.uncross.engine.access.Access;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.MoneyCommands;
import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.MarginCommands;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.governance.Governance;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.oracle.Feeds;
import io.uncross.engine.orders.OrderCommands;
import io.uncross.protocol.Templates;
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
import io.uncross.protocol.sbe.SetParamsDecoder;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.StateDecoder;
import io.uncross.protocol.sbe.SubaccountTransferDecoder;
import io.uncross.protocol.sbe.SubmitProposalDecoder;
import io.uncross.protocol.sbe.UnderwriteDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
import io.uncross.protocol.sbe.WithdrawDecoder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The table of all commands and queries, and who handles each. */
public final class Dispatcher {
    /** Returns false, with the reason noted, to refuse; or throws a {@link RefusedException}. */
    @FunctionalInterface
    private interface Handler {
        boolean handle(Command command);
    }

    private record Route(Handler handler, boolean needsBlock) {}

    private final Core core;
    private final Blocks blocks;
    private final OrderCommands orders;
    private final Access access;
    private final Command outermost = new Command();
    private final @Nullable Route[] routes = new Route[256];

    /** Of the latest command, refused or not. */
    private long sequence;

    public Dispatcher(Exchange exchange) {
        core = exchange.core;
        blocks = new Blocks(exchange);
        orders = new OrderCommands(core, exchange.spot, exchange.derivatives, exchange.binaryOptions);
        access = new Access(core.events, core.refusal, core.accounts, this::dispatch, orders::cancelAll);
        routeAccess();
        routeBlocks();
        routeMoney();
        routeOrders(exchange);
        routeRisk(exchange);
        routeGovernance(exchange);
        routeIncentives(exchange.incentives);
        routeQueries(new Queries(exchange));
    }

    /** Applies a command or a query, and ends its events with the answer. */
    public boolean run(DirectBuffer buffer, int offset) {
        boolean query = Templates.isQuery(outermost.wrap(buffer, offset).templateId());
        sequence += query ? 0 : 1;
        core.events.answeringQuery(query);
        boolean accepted;
        try {
            accepted = dispatch(outermost);
        } catch (RefusedException refused) {
            accepted = refused.noteIn(core.refusal);
        }
        core.events.answeringQuery(false);
        if (!accepted) {
            core.events.refused(core.refusal);
            return false;
        }
        if (!core.block.isOpen()) {
            blocks.publishOutsideBlock();
        }
        core.events.accepted();
        return true;
    }

    public long sequence() {
        return sequence;
    }

    /** Numbers the commands that follow a restore. */
    public void continueAfter(long lastSequence) {
        sequence = lastSequence;
    }

    /** The keys and their streams, which are part of a snapshot. */
    public Access access() {
        return access;
    }

    private boolean dispatch(Command command) {
        Route route = command.templateId() < routes.length ? routes[command.templateId()] : null;
        if (route == null) {
            return core.refusal.because(INVALID_COMMAND, "op", "must be a command that this release knows");
        }
        if (!core.accounts.isOpenOrOperator(command.sender())) {
            return core.refusal.because(UNKNOWN_ACCOUNT, "sender", Accounts.NOT_OPEN);
        }
        if (route.needsBlock && !core.block.isOpen()) {
            return core.refusal.because(INVALID_COMMAND, "op", "needs an open block: begin_block comes first");
        }
        return route.handler.handle(command);
    }

    private void routeAccess() {
        IntStream.of(
                        RegisterKeyDecoder.TEMPLATE_ID,
                        RevokeKeyDecoder.TEMPLATE_ID,
                        ListKeysDecoder.TEMPLATE_ID,
                        OpenStreamDecoder.TEMPLATE_ID,
                        CloseStreamDecoder.TEMPLATE_ID,
                        RequestDecoder.TEMPLATE_ID,
                        RefusedRequestDecoder.TEMPLATE_ID,
                        QueryDecoder.TEMPLATE_ID)
                .forEach(templateId -> routes[templateId] = new Route(access::apply, false));
    }

    private void routeBlocks() {
        BeginBlockDecoder begin = new BeginBlockDecoder();
        routes[BeginBlockDecoder.TEMPLATE_ID] =
                new Route(c -> blocks.begin(c.sender(), c.as(begin).time()), false);
        hot(EndBlockDecoder.TEMPLATE_ID, c -> blocks.end(c.sender()));
    }

    private void routeMoney() {
        MoneyCommands money =
                new MoneyCommands(core.accounts, core.denoms, core.ledger, core.references, () -> sequence);
        anyTime(RegisterDenomDecoder.TEMPLATE_ID, money::registerDenom);
        anyTime(OpenAccountDecoder.TEMPLATE_ID, money::openAccount);
        anyTime(FundDecoder.TEMPLATE_ID, money::fund);
        anyTime(PayOutDecoder.TEMPLATE_ID, money::payOut);
        anyTime(DepositDecoder.TEMPLATE_ID, money::deposit);
        anyTime(WithdrawDecoder.TEMPLATE_ID, money::withdraw);
        anyTime(SubaccountTransferDecoder.TEMPLATE_ID, money::subaccountTransfer);
        anyTime(ExternalTransferDecoder.TEMPLATE_ID, money::externalTransfer);
    }

    private void routeOrders(Exchange exchange) {
        Handler handler = new OrderRoutes(exchange, orders)::apply;
        IntStream.rangeClosed(CreateSpotLimitOrderDecoder.TEMPLATE_ID, CancelBinaryOptionsOrderDecoder.TEMPLATE_ID)
                .forEach(templateId -> hot(templateId, handler));
        anyTime(CancelAllOrdersDecoder.TEMPLATE_ID, c -> orders.cancelAll(c.sender()));
    }

    private void routeRisk(Exchange exchange) {
        Feeds feeds = exchange.contracts.feeds;
        InsuranceFunds funds = exchange.contracts.funds;
        MarginCommands margins = new MarginCommands(core, exchange.derivatives);
        RelayPriceDecoder relay = new RelayPriceDecoder();
        anyTime(GrantPriceFeederDecoder.TEMPLATE_ID, feeds::grantFeeder);
        anyTime(RevokePriceFeederDecoder.TEMPLATE_ID, feeds::revokeFeeder);
        anyTime(GrantProviderDecoder.TEMPLATE_ID, feeds::grantProvider);
        hot(RelayPriceDecoder.TEMPLATE_ID, c -> exchange.risk.oracle.relay(c.as(relay)));
        inBlock(RelayProviderPriceDecoder.TEMPLATE_ID, exchange.risk.oracle::relayForProvider);
        hot(IncreasePositionMarginDecoder.TEMPLATE_ID, margins::increase);
        hot(DecreasePositionMarginDecoder.TEMPLATE_ID, margins::decrease);
        anyTime(CreateInsuranceFundDecoder.TEMPLATE_ID, funds::create);
        anyTime(UnderwriteDecoder.TEMPLATE_ID, funds::underwrite);
        inBlock(RequestRedemptionDecoder.TEMPLATE_ID, funds::requestRedemption);
        hot(LiquidatePositionDecoder.TEMPLATE_ID, exchange.risk.liquidations::liquidate);
        hot(EmergencySettleMarketDecoder.TEMPLATE_ID, exchange.risk.liquidations::settleInEmergency);
    }

    private void routeGovernance(Exchange exchange) {
        Governance governance = exchange.governance;
        anyTime(SetParamsDecoder.TEMPLATE_ID, governance::setParameters);
        anyTime(RaiseRulesVersionDecoder.TEMPLATE_ID, core.rules::raise);
        anyTime(FundCommunityPoolDecoder.TEMPLATE_ID, governance::fundCommunityPool);
        anyTime(InstantSpotMarketLaunchDecoder.TEMPLATE_ID, governance::launchInstantly);
        inBlock(InstantPerpetualMarketLaunchDecoder.TEMPLATE_ID, governance::launchInstantly);
        inBlock(InstantExpiryFuturesMarketLaunchDecoder.TEMPLATE_ID, governance::launchInstantly);
        inBlock(InstantBinaryOptionsMarketLaunchDecoder.TEMPLATE_ID, governance::launchInstantly);
        inBlock(SubmitProposalDecoder.TEMPLATE_ID, governance::submit);
        inBlock(ApproveProposalDecoder.TEMPLATE_ID, governance::approve);
        anyTime(RejectProposalDecoder.TEMPLATE_ID, governance::reject);
        IntStream.of(
                        EnableExchangeDecoder.TEMPLATE_ID,
                        SpendCommunityPoolDecoder.TEMPLATE_ID,
                        LaunchSpotMarketDecoder.TEMPLATE_ID)
                .forEach(proposal -> anyTime(proposal, governance::run));
        IntStream.of(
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
                        ReduceRewardPointsDecoder.TEMPLATE_ID)
                .forEach(proposal -> inBlock(proposal, governance::run));
    }

    private void routeIncentives(Incentives incentives) {
        anyTime(StakeDecoder.TEMPLATE_ID, incentives.stakes::stake);
        anyTime(UnstakeDecoder.TEMPLATE_ID, incentives.stakes::unstake);
        inBlock(AuthorizeStakeGrantsDecoder.TEMPLATE_ID, incentives.stakes::authorizeGrants);
        anyTime(ActivateStakeGrantDecoder.TEMPLATE_ID, incentives.stakes::activateGrant);
        anyTime(OptOutOfRewardsDecoder.TEMPLATE_ID, incentives.rewards::optOut);
    }

    private void routeQueries(Queries queries) {
        anyTime(StateDecoder.TEMPLATE_ID, queries::state);
        anyTime(ListNamesDecoder.TEMPLATE_ID, queries::names);
        anyTime(FindAccountDecoder.TEMPLATE_ID, queries::findAccount);
        anyTime(ListBalancesDecoder.TEMPLATE_ID, queries::balances);
        anyTime(ListOrdersDecoder.TEMPLATE_ID, queries::orders);
        anyTime(ListPositionsDecoder.TEMPLATE_ID, queries::positions);
        anyTime(ShowBookDecoder.TEMPLATE_ID, queries::book);
        anyTime(RequireRulesVersionDecoder.TEMPLATE_ID, core.rules::confirm);
    }

    /** A trading command, which needs an open block and may refuse by its return value. */
    private void hot(int templateId, Handler handler) {
        routes[templateId] = new Route(handler, true);
    }

    /** A command that reads the time, or leaves work for the end of the block. */
    private void inBlock(int templateId, Consumer<Command> handler) {
        routes[templateId] = new Route(acceptingUnlessThrown(handler), true);
    }

    private void anyTime(int templateId, Consumer<Command> handler) {
        routes[templateId] = new Route(acceptingUnlessThrown(handler), false);
    }

    private static Handler acceptingUnlessThrown(Consumer<Command> handler) {
        return command -> {
            handler.accept(command);
            return true;
        };
    }
}
