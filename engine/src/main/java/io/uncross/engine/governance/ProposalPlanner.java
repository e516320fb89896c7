package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.incentives.CampaignProposals;
import io.uncross.engine.incentives.DiscountProposals;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.EnableExchangeDecoder;
import io.uncross.protocol.sbe.ForceSettleMarketDecoder;
import io.uncross.protocol.sbe.LaunchBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.LaunchExpiryFuturesMarketDecoder;
import io.uncross.protocol.sbe.LaunchPerpetualMarketDecoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignDecoder;
import io.uncross.protocol.sbe.LaunchSpotMarketDecoder;
import io.uncross.protocol.sbe.ReduceRewardPointsDecoder;
import io.uncross.protocol.sbe.SetFeeDiscountScheduleDecoder;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import io.uncross.protocol.sbe.SpendFeePoolDecoder;
import io.uncross.protocol.sbe.UpdateDerivativeMarketDecoder;
import io.uncross.protocol.sbe.UpdateRewardCampaignDecoder;
import io.uncross.protocol.sbe.UpdateSpotMarketDecoder;
import org.jspecify.annotations.Nullable;

/** Knows which commands are proposals, and who checks each. */
public final class ProposalPlanner {
    private final ParameterHandler parameters;
    private final CommunityPoolHandler communityPool;
    private final SpotLauncher spotLauncher;
    private final DerivativeLauncher derivativeLauncher;
    private final MarketUpdates updates;
    private final ForcedSettlements forcedSettlements;
    private final DiscountProposals discounts;
    private final CampaignProposals campaigns;
    private final Refusal refusal;

    public ProposalPlanner(
            ParameterHandler parameters,
            CommunityPoolHandler communityPool,
            SpotLauncher spotLauncher,
            DerivativeLauncher derivativeLauncher,
            MarketUpdates updates,
            ForcedSettlements forcedSettlements,
            DiscountProposals discounts,
            CampaignProposals campaigns,
            Refusal refusal) {
        this.parameters = parameters;
        this.communityPool = communityPool;
        this.spotLauncher = spotLauncher;
        this.derivativeLauncher = derivativeLauncher;
        this.updates = updates;
        this.forcedSettlements = forcedSettlements;
        this.discounts = discounts;
        this.campaigns = campaigns;
        this.refusal = refusal;
    }

    /** Checks a proposal's form, then its sender, then the state. It changes nothing, and gives null for a refusal. */
    @Nullable
    Proposal plan(Command command) {
        return switch (command.templateId()) {
            case EnableExchangeDecoder.TEMPLATE_ID -> parameters.planEnabling(command);
            case SpendCommunityPoolDecoder.TEMPLATE_ID -> communityPool.planCommunitySpend(command);
            case SpendFeePoolDecoder.TEMPLATE_ID -> communityPool.planFeeSpend(command);
            case LaunchSpotMarketDecoder.TEMPLATE_ID -> spotLauncher.plan(command);
            case LaunchPerpetualMarketDecoder.TEMPLATE_ID,
                    LaunchExpiryFuturesMarketDecoder.TEMPLATE_ID,
                    LaunchBinaryOptionsMarketDecoder.TEMPLATE_ID -> derivativeLauncher.plan(command, false);
            case UpdateSpotMarketDecoder.TEMPLATE_ID -> updates.spot().plan(command);
            case UpdateDerivativeMarketDecoder.TEMPLATE_ID ->
                updates.derivatives().plan(command);
            case AdminUpdateBinaryOptionsMarketDecoder.TEMPLATE_ID ->
                updates.binaryOptions().plan(command);
            case ForceSettleMarketDecoder.TEMPLATE_ID -> forcedSettlements.plan(command);
            case SetFeeDiscountScheduleDecoder.TEMPLATE_ID -> withEffect(discounts.planSchedule(command));
            case LaunchRewardCampaignDecoder.TEMPLATE_ID -> withEffect(campaigns.planLaunch(command));
            case UpdateRewardCampaignDecoder.TEMPLATE_ID -> withEffect(campaigns.planUpdate(command));
            case ReduceRewardPointsDecoder.TEMPLATE_ID -> withEffect(campaigns.planReduction(command));
            default -> refusal.checkFound(null, INVALID_COMMAND, "op", "must be that of a proposal");
        };
    }

    private static @Nullable Proposal withEffect(@Nullable Runnable effect) {
        return effect == null ? null : new Proposal(effect);
    }
}
