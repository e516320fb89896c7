package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PROPOSAL;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.MoneyCommands;
import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Closings;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.ParameterChange;
import io.uncross.engine.risk.Risk;
import io.uncross.engine.spot.SpotDesk;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.ApproveProposalDecoder;
import io.uncross.protocol.sbe.EnableExchangeDecoder;
import io.uncross.protocol.sbe.ExchangeKind;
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
import io.uncross.protocol.sbe.ParametersUpdatedEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.ProposalStatus;
import io.uncross.protocol.sbe.ProposalUpdateEncoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.RejectProposalDecoder;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import io.uncross.protocol.sbe.SetParamsDecoder;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import io.uncross.protocol.sbe.SubmitProposalDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
import java.util.function.IntPredicate;
import org.agrona.concurrent.UnsafeBuffer;

/** The operator's commands, and the proposals that anyone may put to the operator. */
public final class Governance {
    public final MarketUpdates updates;

    private final Core core;
    private final Incentives incentives;
    private final PendingProposals pending = new PendingProposals();
    private final SpotLaunches spot;
    private final DerivativeLaunches derivatives;

    public Governance(
            Core core, Incentives incentives, SpotDesk spotDesk, Contracts contracts, Risk risk, Closings closings) {
        this.core = core;
        this.incentives = incentives;
        Listings listings = new Listings(core, incentives, pending);
        spot = new SpotLaunches(core, listings, spotDesk);
        derivatives = new DerivativeLaunches(core, listings, contracts, risk);
        updates = new MarketUpdates(core, listings, contracts, risk, closings);
    }

    /** Runs a proposal as a command. */
    public void run(Command command) {
        plan(command).effect().run();
    }

    public void launchInstantly(Command command) {
        switch (command.templateId()) {
            case InstantSpotMarketLaunchDecoder.TEMPLATE_ID -> spot.launchInstantly(command);
            case InstantPerpetualMarketLaunchDecoder.TEMPLATE_ID ->
                derivatives
                        .perpetual(
                                command,
                                command.as(new InstantPerpetualMarketLaunchDecoder())
                                        .listing(),
                                true)
                        .effect()
                        .run();
            case InstantExpiryFuturesMarketLaunchDecoder.TEMPLATE_ID -> {
                InstantExpiryFuturesMarketLaunchDecoder launch =
                        command.as(new InstantExpiryFuturesMarketLaunchDecoder());
                derivatives
                        .future(command, launch.listing(), launch.expiry(), true)
                        .effect()
                        .run();
            }
            default ->
                derivatives
                        .binaryOption(
                                command,
                                command.as(new InstantBinaryOptionsMarketLaunchDecoder())
                                        .listing(),
                                true)
                        .effect()
                        .run();
        }
    }

    public void setParameters(Command command) {
        ParameterChange change = new ParameterChange(command.as(new SetParamsDecoder()));
        command.requireOperator();
        change.applyTo(core.parameters);
        publishParameters();
    }

    public void fundCommunityPool(Command command) {
        FundCommunityPoolDecoder fund = command.as(new FundCommunityPoolDecoder());
        Decimal amount = MoneyCommands.positive(fund.amount());
        Denom denom = core.denoms.registered(fund.denom());
        long units = denom.units(amount);
        Balance wallet = core.accounts.get(command.sender()).wallet.of(denom);
        wallet.requireAvailable(units, "amount");
        core.ledger.move(PostingReason.COMMUNITY_FUNDING, wallet, denom.communityPool, units);
    }

    /** Stores a proposal that would be accepted if the operator sent it now. */
    public void submit(Command command) {
        SubmitProposalDecoder submit = command.as(new SubmitProposalDecoder());
        byte[] message = PendingProposals.messageOf(submit);
        Proposal proposal;
        try {
            proposal = plan(asCommand(message));
        } catch (RefusedException refused) {
            throw refused.as(INVALID_PROPOSAL, "proposal", "must be one that the operator could pass now; its ");
        }
        long limit = core.parameters.get(Parameter.MAX_PENDING_PROPOSALS_PER_ACCOUNT);
        require(
                pending.countOf(command.sender()) < limit,
                LIMIT_EXCEEDED,
                "sender",
                "must have fewer pending proposals than max_pending_proposals_per_account",
                limit,
                0);
        publish(pending.add(command.sender(), message, proposal.marketHash()), ProposalStatus.SUBMITTED);
    }

    public void approve(Command command) {
        PendingProposals.Pending approved =
                pending.get(command.as(new ApproveProposalDecoder()).proposalId());
        command.requireOperator();
        run(asCommand(approved.message()));
        pending.remove(approved);
        publish(approved, ProposalStatus.APPROVED);
    }

    public void reject(Command command) {
        PendingProposals.Pending rejected =
                pending.get(command.as(new RejectProposalDecoder()).proposalId());
        command.requireOperator();
        pending.remove(rejected);
        publish(rejected, ProposalStatus.REJECTED);
    }

    public void report(IntPredicate visible) {
        pending.all().stream()
                .filter(each -> visible.test(each.proposer()))
                .forEach(each -> publish(each, ProposalStatus.SUBMITTED));
    }

    public void write(StateWriter out) {
        pending.write(out);
    }

    public void read(StateReader in) {
        pending.read(in);
    }

    /** Checks a proposal's form, then its sender, then the state. It changes nothing. */
    private Proposal plan(Command command) {
        return switch (command.templateId()) {
            case EnableExchangeDecoder.TEMPLATE_ID -> planEnabling(command);
            case SpendCommunityPoolDecoder.TEMPLATE_ID -> planSpending(command);
            case LaunchSpotMarketDecoder.TEMPLATE_ID -> spot.propose(command);
            case LaunchPerpetualMarketDecoder.TEMPLATE_ID ->
                derivatives.perpetual(
                        command, command.as(new LaunchPerpetualMarketDecoder()).listing(), false);
            case LaunchExpiryFuturesMarketDecoder.TEMPLATE_ID -> {
                LaunchExpiryFuturesMarketDecoder launch = command.as(new LaunchExpiryFuturesMarketDecoder());
                yield derivatives.future(command, launch.listing(), launch.expiry(), false);
            }
            case LaunchBinaryOptionsMarketDecoder.TEMPLATE_ID ->
                derivatives.binaryOption(
                        command,
                        command.as(new LaunchBinaryOptionsMarketDecoder()).listing(),
                        false);
            case UpdateSpotMarketDecoder.TEMPLATE_ID -> updates.proposeSpot(command);
            case UpdateDerivativeMarketDecoder.TEMPLATE_ID -> updates.proposeDerivative(command);
            case AdminUpdateBinaryOptionsMarketDecoder.TEMPLATE_ID -> updates.proposeBinaryOption(command);
            case ForceSettleMarketDecoder.TEMPLATE_ID -> updates.proposeForcedSettlement(command);
            case SetFeeDiscountScheduleDecoder.TEMPLATE_ID -> new Proposal(incentives.discounts.planSchedule(command));
            case LaunchRewardCampaignDecoder.TEMPLATE_ID -> new Proposal(incentives.campaigns.planLaunch(command));
            case UpdateRewardCampaignDecoder.TEMPLATE_ID -> new Proposal(incentives.campaigns.planUpdate(command));
            case ReduceRewardPointsDecoder.TEMPLATE_ID -> new Proposal(incentives.campaigns.planReduction(command));
            default -> throw new RefusedException(INVALID_COMMAND, "op", "must be that of a proposal");
        };
    }

    private Proposal planEnabling(Command command) {
        ExchangeKind exchange = command.as(new EnableExchangeDecoder()).exchange();
        require(exchange != ExchangeKind.UNRECOGNISED, INVALID_COMMAND, "exchange", "must be spot or derivatives");
        command.requireOperator();
        return new Proposal(() -> {
            core.parameters.set(
                    exchange == ExchangeKind.SPOT
                            ? Parameter.SPOT_EXCHANGE_ENABLED
                            : Parameter.DERIVATIVES_EXCHANGE_ENABLED,
                    1);
            publishParameters();
        });
    }

    private Proposal planSpending(Command command) {
        SpendCommunityPoolDecoder spend = command.as(new SpendCommunityPoolDecoder());
        Account account = core.accounts.open(spend.account(), "account");
        Decimal amount = MoneyCommands.positive(spend.amount());
        command.requireOperator();
        Denom denom = core.denoms.registered(spend.denom());
        long units = denom.units(amount);
        denom.communityPool.requireAvailable(units, "amount");
        return new Proposal(() ->
                core.ledger.move(PostingReason.COMMUNITY_SPEND, denom.communityPool, account.wallet.of(denom), units));
    }

    private static Command asCommand(byte[] message) {
        return new Command().wrap(new UnsafeBuffer(message), 0);
    }

    private void publishParameters() {
        core.events.start(new ParametersUpdatedEncoder(), EventSink.PUBLIC);
    }

    private void publish(PendingProposals.Pending proposal, ProposalStatus status) {
        core.events
                .start(new ProposalUpdateEncoder(), proposal.proposer())
                .proposalId(proposal.id())
                .proposer(proposal.proposer())
                .status(status);
    }
}
