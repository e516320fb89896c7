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

    private final RandomWorld world;

    RandomProposals(RandomWorld world) {
        this.world = world;
    }

    Line spotLaunch(boolean instant) {
        Line launch = ticks(Line.op(instant ? "instant_spot_market_launch" : "launch_spot_market"))
                .with("ticker", "S" + ++world.names)
                .with("base_denom", world.denom())
                .with("quote_denom", world.denom());
        return instant ? launch.with("sender", world.account()) : rates(launch);
    }

    /** The insurance fund of a perpetual or a future, and then its launch. */
    List<Line> contractLaunch(boolean perpetual, boolean instant) {
        Line contract = new Line()
                .with("ticker", "D" + ++world.names)
                .with("quote_denom", world.chance(85) ? "usdt" : "inj")
                .with("oracle_base", world.oneOf(RandomWorld.FEEDS))
                .with("oracle_quote", "USD")
                .with("expiry", perpetual ? null : world.now + world.between(1000, 9000));
        String kind = perpetual ? "perpetual" : "expiry_futures";
        Line launch = rates(ticks(contract.copy()))
                .as(instant ? "instant_" + kind + "_market_launch" : "launch_" + kind + "_market")
                .with("sender", instant ? world.account() : null)
                .with("initial_margin_ratio", "0.05")
                .with("maintenance_margin_ratio", world.oneOf("0.02", "0.045"));
        return List.of(
                contract.as("create_insurance_fund")
                        .with("sender", world.account())
                        .with("amount", world.amount(world.chance(50) ? 1 : 500)),
                launch);
    }

    Line binaryLaunch(boolean instant) {
        long expiry = world.now + world.between(500, 5000);
        return rates(ticks(Line.op(instant ? "instant_binary_options_market_launch" : "launch_binary_options_market")))
                .with("sender", instant ? world.account() : null)
                .with("ticker", "B" + ++world.names)
                .with("quote_denom", "usdt")
                .with("oracle_symbol", world.oneOf("rain", "snow"))
                .with("oracle_provider", "met")
                .with("expiry", expiry)
                .with("settlement_time", expiry + world.between(0, 900))
                .with("admin", world.maybe(50, world.account()));
    }

    Line update(String family) {
        Line update = Line.op("update_" + family + "_market")
                .with("market", world.market(family).ticker());
        return switch (world.between(0, family.equals("spot") ? 3 : 6)) {
            case 0 ->
                update.with(
                        "status",
                        world.oneOf("active", "active", "active", "active", "paused", "demolished", "expired"));
            case 1 ->
                update.with("min_price_tick_size", world.oneOf("0.1", "0.01", "0.0001"))
                        .with("min_notional", world.amount(1));
            case 2, 3 -> rates(update).with("relayer_fee_share_rate", world.maybe(30, world.oneOf("0", "0.33")));
            case 4 -> update.with("oracle_base", world.oneOf(RandomWorld.FEEDS)).with("oracle_quote", "USD");
            case 5 ->
                update.with("hourly_funding_rate_cap", world.oneOf("0.03", "0.0001"))
                        .with("hourly_interest_rate", world.oneOf("0", "0.01"));
            default ->
                update.with("initial_margin_ratio", world.oneOf("0.05", "0.1")).with("reduce_margin_ratio", "0.1");
        };
    }

    Line binaryUpdate() {
        Line update = Line.op("admin_update_binary_options_market")
                .with("market", world.market("binary_options").ticker());
        return world.chance(60)
                ? update.with("expiry", world.now + world.between(1, 3000)).with("settlement_time", world.now + 3000)
                : update.with("status", "demolished")
                        .with("settlement_price", world.maybe(70, world.oneOf("-1", "0", "0.37", "1")));
    }

    Line forcedSettlement() {
        boolean spot = world.chance(30);
        return Line.op("force_settle_market")
                .with("market", world.market(spot ? "spot" : "derivative").ticker())
                .with("price", world.maybe(spot ? 5 : 60, world.amount(300)));
    }

    Line parameters() {
        Line change = Line.op("set_params");
        return switch (world.between(0, 5)) {
            case 0 ->
                change.with(world.oneOf("spot_exchange_enabled", "derivatives_exchange_enabled"), world.chance(80));
            case 1 ->
                change.with("spot_atomic_market_order_fee_multiplier", world.between(0, 100))
                        .with("derivative_atomic_market_order_fee_multiplier", world.between(1, 100));
            case 2 ->
                change.with("liquidator_reward_share_rate", world.oneOf("0", "0.3", "1"))
                        .with("max_derivative_order_side_count", world.between(5, 100));
            default ->
                change.with(
                        world.oneOf(
                                "exclusive_market_orders",
                                "strict_reduce_only",
                                "clearing_falls_back_to_mid",
                                "mature_paused_futures",
                                "native_quote_full_relayer_share"),
                        world.chance(40));
        };
    }

    Line discountSchedule() {
        return Line.op("set_fee_discount_schedule")
                .with("bucket_count", world.between(1, 3))
                .with("bucket_duration", 600)
                .with("quote_denoms", List.of("usdt", world.oneOf("inj", "eth")))
                .with("basis", world.oneOf("volume", "fees_paid"))
                .with("qualified_markets_only", world.chance(30))
                .with("tiers", List.of(tier("0.1", "0.07", 1), tier("1", "0.5", 50)));
    }

    Line campaign(boolean launch) {
        long start =
                launch ? world.now + world.between(0, 50) : world.campaignStart + POOL_DURATION * world.between(1, 3);
        return Line.op(launch ? "launch_reward_campaign" : "update_reward_campaign")
                .with("duration", POOL_DURATION)
                .with("quote_denoms", List.of("usdt", world.denom()))
                .with("basis", world.maybe(25, "fees_paid"))
                .with(
                        "multipliers",
                        new Line()
                                .with(
                                        world.market("spot").ticker(),
                                        new Line()
                                                .with("maker", world.amount(3))
                                                .with("taker", "0.7")))
                .with(
                        launch ? "pools" : world.oneOf("add_pools", "update_pools"),
                        List.of(pool(start), pool(start + POOL_DURATION)).subList(0, launch ? 2 : 1));
    }

    Line pointsReduction() {
        return Line.op("reduce_reward_points")
                .with("end", world.campaignStart + POOL_DURATION * world.between(1, 2))
                .with("points", new Line().with(world.account(), world.amount(100)));
    }

    Line communitySpend() {
        return Line.op("spend_community_pool")
                .with("account", world.account())
                .with("denom", world.denom())
                .with("amount", world.amount(5));
    }

    Line submission() {
        Line proposal = switch (world.between(0, 4)) {
            case 0 -> spotLaunch(false);
            case 1 -> update(world.oneOf("spot", "derivative"));
            case 2 -> discountSchedule();
            case 3 -> binaryLaunch(false);
            default -> communitySpend();
        };
        return Line.op("submit_proposal").with("sender", world.account()).with("proposal", proposal);
    }

    private Line pool(long start) {
        return new Line()
                .with("start", start)
                .with(
                        "rewards",
                        new Line().with("inj", world.amount(900)).with("usdt", world.maybe(50, world.amount(50))));
    }

    private static Line tier(String maker, String taker, int stake) {
        return new Line()
                .with("maker_discount", maker)
                .with("taker_discount", taker)
                .with("stake", stake)
                .with("activity", stake * 10);
    }

    private Line ticks(Line launch) {
        return launch.with(
                        "min_price_tick_size",
                        world.extreme && world.chance(30)
                                ? world.oneOf("1e-16", "1e-9", "10")
                                : world.oneOf("0.01", "0.001"))
                .with(
                        "min_quantity_tick_size",
                        world.extreme && world.chance(30) ? world.oneOf("1e-8", "1000") : world.oneOf("0.01", "0.1"));
    }

    private Line rates(Line launch) {
        List<String> rates =
                world.extreme && world.chance(10) ? List.of(world.oneOf("-0.5", "1"), "1") : world.oneOf(RATES);
        return launch.with("maker_fee_rate", rates.get(0)).with("taker_fee_rate", rates.get(1));
    }
}
