package io.uncross.engine.params;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_PARAMS;

import io.uncross.engine.command.Refusal;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.AccessLevel;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OptionalDecimalDecoder;
import io.uncross.protocol.sbe.SetParamsV1Decoder;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** What one {@code set_params} asks for. All values are checked before any is applied. */
public final class ParameterChange {
    private final Map<Parameter, Long> values = new EnumMap<>(Parameter.class);
    private final boolean namesOnlyParameters;

    public ParameterChange(SetParamsV1Decoder command) {
        namesOnlyParameters = command.unknownName().isEmpty();
        take(Parameter.SPOT_EXCHANGE_ENABLED, command.spotExchangeEnabled());
        take(Parameter.DERIVATIVES_EXCHANGE_ENABLED, command.derivativesExchangeEnabled());
        take(Parameter.SPOT_MARKET_INSTANT_LISTING_FEE, command.spotMarketInstantListingFee());
        take(Parameter.DERIVATIVE_MARKET_INSTANT_LISTING_FEE, command.derivativeMarketInstantListingFee());
        take(Parameter.BINARY_OPTIONS_MARKET_INSTANT_LISTING_FEE, command.binaryOptionsMarketInstantListingFee());
        take(Parameter.IS_INSTANT_DERIVATIVE_MARKET_LAUNCH_ENABLED, command.isInstantDerivativeMarketLaunchEnabled());
        take(Parameter.DEFAULT_SPOT_MAKER_FEE_RATE, command.defaultSpotMakerFeeRate());
        take(Parameter.DEFAULT_SPOT_TAKER_FEE_RATE, command.defaultSpotTakerFeeRate());
        take(Parameter.RELAYER_FEE_SHARE_RATE, command.relayerFeeShareRate());
        take(Parameter.NATIVE_QUOTE_FULL_RELAYER_SHARE, command.nativeQuoteFullRelayerShare());
        take(Parameter.MINIMAL_PROTOCOL_FEE_RATE, command.minimalProtocolFeeRate());
        take(Parameter.DEFAULT_FUNDING_INTERVAL, command.defaultFundingInterval());
        take(Parameter.DEFAULT_HOURLY_FUNDING_RATE_CAP, command.defaultHourlyFundingRateCap());
        take(Parameter.DEFAULT_HOURLY_INTEREST_RATE, command.defaultHourlyInterestRate());
        take(Parameter.MAX_DERIVATIVE_ORDER_SIDE_COUNT, command.maxDerivativeOrderSideCount());
        take(Parameter.LIQUIDATOR_REWARD_SHARE_RATE, command.liquidatorRewardShareRate());
        take(
                Parameter.MARGIN_DECREASE_PRICE_TIMESTAMP_THRESHOLD_SECONDS,
                command.marginDecreasePriceTimestampThresholdSeconds());
        take(Parameter.REDEMPTION_NOTICE_PERIOD, command.redemptionNoticePeriod());
        take(Parameter.ATOMIC_MARKET_ORDER_ACCESS_LEVEL, command.atomicMarketOrderAccessLevel());
        take(Parameter.SPOT_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER, command.spotAtomicMarketOrderFeeMultiplier());
        take(
                Parameter.DERIVATIVE_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER,
                command.derivativeAtomicMarketOrderFeeMultiplier());
        take(
                Parameter.BINARY_OPTIONS_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER,
                command.binaryOptionsAtomicMarketOrderFeeMultiplier());
        take(Parameter.EXCLUSIVE_MARKET_ORDERS, command.exclusiveMarketOrders());
        take(Parameter.STRICT_REDUCE_ONLY, command.strictReduceOnly());
        take(Parameter.CLEARING_FALLS_BACK_TO_MID, command.clearingFallsBackToMid());
        take(Parameter.MATURE_PAUSED_FUTURES, command.maturePausedFutures());
        take(Parameter.TRADING_REWARDS_VESTING_DURATION, command.tradingRewardsVestingDuration());
        take(Parameter.REWARD_STAKE_THRESHOLD, command.rewardStakeThreshold());
        take(Parameter.MAX_LIVE_ORDERS_PER_ACCOUNT, command.maxLiveOrdersPerAccount());
        take(Parameter.MAX_SUBACCOUNTS_PER_ACCOUNT, command.maxSubaccountsPerAccount());
        take(Parameter.MAX_PENDING_PROPOSALS_PER_ACCOUNT, command.maxPendingProposalsPerAccount());
        if (command.actingVersion() >= SetParamsV1Decoder.fullLiquidationsOnlySinceVersion()) {
            take(Parameter.MAX_IDLE_FUNDS_PER_ACCOUNT, command.maxIdleFundsPerAccount());
            take(Parameter.FULL_LIQUIDATIONS_ONLY, command.fullLiquidationsOnly());
            take(Parameter.CROSS_PROFIT_HAIRCUT, command.crossProfitHaircut());
            take(Parameter.MAX_LIQUIDATIONS_PER_BLOCK, command.maxLiquidationsPerBlock());
        }
    }

    public boolean check(Refusal refusal) {
        return refusal.check(namesOnlyParameters, INVALID_PARAMS, "unknown_name", "must be the name of a parameter")
                && values.entrySet().stream().allMatch(given -> checkRange(given.getKey(), given.getValue(), refusal));
    }

    public void applyTo(Parameters parameters) {
        values.forEach(parameters::set);
    }

    private void take(Parameter parameter, OptionalDecimalDecoder value) {
        if (Decimals.isPresent(value)) {
            values.put(parameter, Decimals.scaled(value, parameter.range.places));
        }
    }

    private void take(Parameter parameter, OptionalBool value) {
        if (value != OptionalBool.NONE) {
            values.put(parameter, value == OptionalBool.TRUE ? 1L : value == OptionalBool.FALSE ? 0 : -1);
        }
    }

    private void take(Parameter parameter, AccessLevel value) {
        if (value != AccessLevel.NONE) {
            values.put(parameter, value == AccessLevel.EVERYONE ? 1L : value == AccessLevel.NOBODY ? 0 : -1);
        }
    }

    private static boolean checkRange(Parameter parameter, long value, Refusal refusal) {
        Parameter.Range range = parameter.range;
        String field = parameter.name().toLowerCase(Locale.ROOT);
        return refusal.check(value >= range.least && value <= range.most, INVALID_PARAMS, field, range.rule);
    }
}
