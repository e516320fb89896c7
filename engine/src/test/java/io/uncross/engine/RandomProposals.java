package io.uncross.engine;

import java.util.List;

/** Random commands of the kinds that set an exchange up and run it: launches, updates, parameters and incentives. */
final class RandomProposals {
    private static final long POOL_DURATION = 900;
    private static final List<List<String>> RATES = List.of(
            List.of("0.001", "0.002"),
            List.of("-0.0001", "0.001"),
            List.of("0", "0.00077"),
            List.of("0.003", "0.003"),
            List.of("0.002", "0.001"));

    private final RandomFlowState flow;

    RandomProposals(RandomFlowState flow) {
        this.flow = flow;
    }

    CommandBuilder spotLaunch(boolean instant) {
        CommandBuilder launch = ticks(CommandBuilder.op(instant ? "instant_spot_market_launch" : "launch_spot_market"))
                .with("ticker", "S" + ++flow.names)
                .with("base_denom", flow.denom())
                .with("quote_denom", flow.denom());
        return instant ? launch.with("sender", flow.account()) : rates(launch);
    }

    /** The insurance fund of a perpetual or a future, and then its launch. */
    List<CommandBuilder> contractLaunch(boolean perpetual, boolean instant) {
        CommandBuilder contract = new CommandBuilder()
                .with("ticker", "D" + ++flow.names)
                .with("quote_denom", flow.chance(85) ? "usdt" : "inj")
                .with("oracle_base", flow.oneOf(RandomFlowState.FEEDS))
                .with("oracle_quote", "USD")
                .with("expiry", perpetual ? null : flow.now + flow.between(1000, 9000));
        String kind = perpetual ? "perpetual" : "expiry_futures";
        CommandBuilder launch = rates(ticks(contract.copy()))
                .as(instant ? "instant_" + kind + "_market_launch" : "launch_" + kind + "_market")
                .with("sender", instant ? flow.account() : null)
                .with("initial_margin_ratio", "0.05")
                .with("maintenance_margin_ratio", flow.oneOf("0.02", "0.045"));
        return List.of(
                contract.as("create_insurance_fund")
                        .with("sender", flow.account())
                        .with("amount", flow.amount(flow.chance(50) ? 1 : 500)),
                launch);
    }

    CommandBuilder binaryLaunch(boolean instant) {
        long expiry = flow.now + flow.between(500, 5000);
        return rates(ticks(CommandBuilder.op(
                        instant ? "instant_binary_options_market_launch" : "launch_binary_options_market")))
                .with("sender", instant ? flow.account() : null)
                .with("ticker", "B" + ++flow.names)
                .with("quote_denom", "usdt")
                .with("oracle_symbol", flow.oneOf("rain", "snow"))
                .with("oracle_provider", "met")
                .with("expiry", expiry)
                .with("settlement_time", expiry + flow.between(0, 900))
                .with("admin", flow.maybe(50, flow.account()));
    }

    CommandBuilder update(String family) {
        CommandBuilder update = CommandBuilder.op("update_" + family + "_market")
                .with("market", flow.market(family).ticker());
        return switch (flow.between(0, family.equals("spot") ? 3 : 7)) {
            case 0 ->
                update.with(
                        "status",
                        flow.oneOf("active", "active", "active", "active", "paused", "demolished", "expired"));
            case 1 ->
                update.with("min_price_tick_size", flow.oneOf("0.1", "0.01", "0.0001"))
                        .with("min_notional", flow.amount(1));
            case 2, 3 -> rates(update).with("relayer_fee_share_rate", flow.maybe(30, flow.oneOf("0", "0.33")));
            case 4 ->
                update.with("oracle_base", flow.oneOf(RandomFlowState.FEEDS)).with("oracle_quote", "USD");
            case 5 ->
                update.with("hourly_funding_rate_cap", flow.oneOf("0.03", "0.0001"))
                        .with("hourly_interest_rate", flow.oneOf("0", "0.01"))
                        .with("funding_impact_notional", flow.maybe(50, flow.oneOf("0", "50")));
            case 6 ->
                update.with("cross_margin", flow.chance(90))
                        .with("auto_liquidation", flow.maybe(50, flow.chance(50)))
                        .with("auto_deleverage", flow.maybe(50, flow.chance(50)))
                        .with("liquidation_fee_rate", flow.maybe(50, flow.oneOf("0", "0.01", "0.1", "0.2")));
            default ->
                update.with("initial_margin_ratio", flow.oneOf("0.05", "0.1")).with("reduce_margin_ratio", "0.1");
        };
    }

    CommandBuilder binaryUpdate() {
        CommandBuilder update = CommandBuilder.op("admin_update_binary_options_market")
                .with("market", flow.market("binary_options").ticker());
        return flow.chance(60)
                ? update.with("expiry", flow.now + flow.between(1, 3000)).with("settlement_time", flow.now + 3000)
                : update.with("status", "demolished")
                        .with("settlement_price", flow.maybe(70, flow.oneOf("-1", "0", "0.37", "1")));
    }

    CommandBuilder feedLimits() {
        return CommandBuilder.op("set_feed_limits")
                .with("base", flow.oneOf(RandomFlowState.FEEDS))
                .with("quote", "USD")
                .with("max_move", flow.oneOf("0", "0", "0.2"))
                .with("confirm_seconds", flow.between(0, 3));
    }

    CommandBuilder forcedSettlement() {
        boolean spot = flow.chance(30);
        return CommandBuilder.op("force_settle_market")
                .with("market", flow.market(spot ? "spot" : "derivative").ticker())
                .with("price", flow.maybe(spot ? 5 : 60, flow.amount(300)));
    }

    CommandBuilder parameters() {
        CommandBuilder change = CommandBuilder.op("set_params");
        return switch (flow.between(0, 5)) {
            case 0 -> change.with(flow.oneOf("spot_exchange_enabled", "derivatives_exchange_enabled"), flow.chance(80));
            case 1 ->
                change.with("spot_atomic_market_order_fee_multiplier", flow.between(0, 100))
                        .with("derivative_atomic_market_order_fee_multiplier", flow.between(1, 100));
            case 2 ->
                change.with("liquidator_reward_share_rate", flow.oneOf("0", "0.3", "1"))
                        .with("max_derivative_order_side_count", flow.between(5, 100))
                        .with("cross_profit_haircut", flow.maybe(50, flow.oneOf("0", "0.3", "1")))
                        .with("max_liquidations_per_block", flow.maybe(50, flow.between(0, 4)));
            default ->
                change.with(
                        flow.oneOf(
                                "exclusive_market_orders",
                                "strict_reduce_only",
                                "clearing_falls_back_to_mid",
                                "mature_paused_futures",
                                "full_liquidations_only",
                                "native_quote_full_relayer_share"),
                        flow.chance(40));
        };
    }

    CommandBuilder discountSchedule() {
        return CommandBuilder.op("set_fee_discount_schedule")
                .with("bucket_count", flow.between(1, 3))
                .with("bucket_duration", 600)
                .with("quote_denoms", List.of("usdt", flow.oneOf("inj", "eth")))
                .with("basis", flow.oneOf("volume", "fees_paid"))
                .with("qualified_markets_only", flow.chance(30))
                .with("tiers", List.of(tier("0.1", "0.07", 1), tier("1", "0.5", 50)));
    }

    CommandBuilder campaign(boolean launch) {
        long start = launch ? flow.now + flow.between(0, 50) : flow.campaignStart + POOL_DURATION * flow.between(1, 3);
        return CommandBuilder.op(launch ? "launch_reward_campaign" : "update_reward_campaign")
                .with("duration", POOL_DURATION)
                .with("quote_denoms", List.of("usdt", flow.denom()))
                .with("basis", flow.maybe(25, "fees_paid"))
                .with(
                        "multipliers",
                        new CommandBuilder()
                                .with(
                                        flow.market("spot").ticker(),
                                        new CommandBuilder()
                                                .with("maker", flow.amount(3))
                                                .with("taker", "0.7")))
                .with(
                        launch ? "pools" : flow.oneOf("add_pools", "update_pools"),
                        List.of(pool(start), pool(start + POOL_DURATION)).subList(0, launch ? 2 : 1));
    }

    CommandBuilder pointsReduction() {
        return CommandBuilder.op("reduce_reward_points")
                .with("end", flow.campaignStart + POOL_DURATION * flow.between(1, 2))
                .with("points", new CommandBuilder().with(flow.account(), flow.amount(100)));
    }

    CommandBuilder communitySpend() {
        return CommandBuilder.op("spend_community_pool")
                .with("account", flow.account())
                .with("denom", flow.denom())
                .with("amount", flow.amount(5));
    }

    CommandBuilder submission() {
        CommandBuilder proposal = switch (flow.between(0, 4)) {
            case 0 -> spotLaunch(false);
            case 1 -> update(flow.oneOf("spot", "derivative"));
            case 2 -> discountSchedule();
            case 3 -> binaryLaunch(false);
            default -> communitySpend();
        };
        return CommandBuilder.op("submit_proposal")
                .with("sender", flow.account())
                .with("title", flow.maybe(30, "A title"))
                .with("proposal", proposal);
    }

    private CommandBuilder pool(long start) {
        return new CommandBuilder()
                .with("start", start)
                .with(
                        "rewards",
                        new CommandBuilder()
                                .with("inj", flow.amount(900))
                                .with("usdt", flow.maybe(50, flow.amount(50))));
    }

    private static CommandBuilder tier(String maker, String taker, int stake) {
        return new CommandBuilder()
                .with("maker_discount", maker)
                .with("taker_discount", taker)
                .with("stake", stake)
                .with("activity", stake * 10);
    }

    private CommandBuilder ticks(CommandBuilder launch) {
        return launch.with(
                        "min_price_tick_size",
                        flow.extreme && flow.chance(30)
                                ? flow.oneOf("1e-16", "1e-9", "10")
                                : flow.oneOf("0.01", "0.001"))
                .with(
                        "min_quantity_tick_size",
                        flow.extreme && flow.chance(30) ? flow.oneOf("1e-8", "1000") : flow.oneOf("0.01", "0.1"));
    }

    private CommandBuilder rates(CommandBuilder launch) {
        List<String> rates =
                flow.extreme && flow.chance(10) ? List.of(flow.oneOf("-0.5", "1"), "1") : flow.oneOf(RATES);
        return launch.with("maker_fee_rate", rates.get(0)).with("taker_fee_rate", rates.get(1));
    }
}
