package io.uncross.engine.hostile;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;

/** The operator is honest but busy: it opens the venue, and keeps changing its markets and parameters. */
final class OperatorTactics {
    private final Session session;
    private final Dice dice;
    private final Terms terms;
    private final ProposalTactics proposals;

    OperatorTactics(Session session) {
        this.session = session;
        dice = session.dice;
        terms = new Terms(session);
        proposals = new ProposalTactics(session);
    }

    /** Funds the traders with most of what each denom can hold, and leaves a block open. */
    void open() {
        for (String denom : Session.DENOMS) {
            boolean isNative = denom.equals(Session.NATIVE);
            int decimals = session.extreme() ? dice.between(0, isNative ? 12 : 18) : dice.between(6, 8);
            session.send(Command.op("register_denom")
                    .with("denom", denom)
                    .with("decimals", decimals)
                    .with("native", isNative));
            for (String trader : Session.TRADERS) {
                session.send(Command.op("fund")
                        .with("account", trader)
                        .with("denom", denom)
                        .with("amount", new BigDecimal("1.5e18").movePointLeft(decimals)));
            }
        }
        Session.TRADERS.stream()
                .filter(trader -> dice.chance(0.5))
                .forEach(trader -> session.send(Command.op("stake").by(trader).with("amount", 1)));
        session.send(
                Command.op("grant_provider").with("provider", Session.PROVIDER).with("relayer", "mal"));
        session.send(Command.op("set_params").with("redemption_notice_period", dice.pick("1", "60", "100000")));
        session.beginBlock(0);
        for (Feed feed : Session.FEEDS) {
            session.send(feed.command("grant_price_feeder").with("relayer", Session.relayerOf(feed)));
            session.relay(
                    feed,
                    BigDecimal.valueOf(session.extreme() ? dice.magnitude(-9, 7) : dice.magnitude(0, 4)),
                    Session.relayerOf(feed));
        }
    }

    /** One to three updates of a market in one block, and perhaps new discounts with them. */
    void updateMarket() {
        dice.any(session.state().markets.values(), market -> !market.isBinary()).ifPresent(market -> {
            for (int left = dice.between(1, 3); left > 0; left--) {
                proposals.sendOrPropose(change(
                        market,
                        Command.op("update_" + market.opKind() + "_market").with("market", market.ticker())));
            }
            if (dice.chance(0.25)) {
                setDiscounts();
            }
        });
    }

    void reopenMarket() {
        dice.any(session.state().markets.values(), market -> !market.isBinary() && !market.isActive())
                .ifPresent(market -> session.send(Command.op("update_" + market.opKind() + "_market")
                        .with("market", market.ticker())
                        .with("status", "active")));
    }

    void settleMarket() {
        session.market(any -> true).ifPresent(market -> {
            Command settle = Command.op("force_settle_market").with("market", market.ticker());
            proposals.sendOrPropose(
                    market.isSpot() || dice.chance(0.5)
                            ? settle
                            : settle.with("price", new OrderWriter(session).price(market)));
        });
    }

    /** Switches one kind of trading off while something else happens. */
    void switchOffDuring(Runnable meanwhile) {
        String kind = dice.pick("spot", "derivatives");
        session.send(Command.op("set_params").with(kind + "_exchange_enabled", false));
        meanwhile.run();
        session.send(Command.op("enable_exchange").with("exchange", kind));
    }

    void setParameter() {
        Command change = Command.op("set_params");
        session.send(
                switch (dice.between(0, 9)) {
                    case 0 ->
                        change.with(
                                dice.pick("relayer_fee_share_rate", "liquidator_reward_share_rate"),
                                dice.pick("0", "0.1", "0.4", "0.9", "1"));
                    case 1 ->
                        change.with(
                                dice.pick("spot", "derivative", "binary_options")
                                        + "_atomic_market_order_fee_multiplier",
                                dice.pick("1", "2.5", "100"));
                    case 2, 3 ->
                        change.with(
                                dice.pick(
                                        "exclusive_market_orders",
                                        "strict_reduce_only",
                                        "clearing_falls_back_to_mid",
                                        "mature_paused_futures",
                                        "native_quote_full_relayer_share"),
                                dice.chance(0.5));
                    case 4 ->
                        change.with(
                                dice.pick(
                                        AccountCaps.ORDERS,
                                        AccountCaps.SUBACCOUNTS,
                                        AccountCaps.PROPOSALS,
                                        "max_derivative_order_side_count"),
                                dice.between(3, 20));
                    case 5 ->
                        change.with("default_funding_interval", dice.pick("1", "60", "3600"))
                                .with("default_hourly_funding_rate_cap", dice.pick("0.000625", "0.03"));
                    case 6 -> change.with("minimal_protocol_fee_rate", dice.pick("0", "0.00005"));
                    case 7 ->
                        session.uses(Feature.IDLE_FUND_CAP)
                                ? change.with(AccountCaps.IDLE_FUNDS, dice.between(1, 5))
                                : change;
                    default ->
                        session.uses(Feature.FULL_LIQUIDATIONS_ONLY)
                                ? change.with("full_liquidations_only", dice.chance(0.5))
                                : change;
                });
    }

    void limitFeed() {
        if (session.uses(Feature.FEED_LIMITS)) {
            session.send(dice.pick(Session.FEEDS)
                    .command("set_feed_limits")
                    .with("max_move", dice.pick("0", "0.01", "0.1", "0.5"))
                    .with("confirm_seconds", dice.between(0, 5)));
        }
    }

    void setDiscounts() {
        Command schedule = Command.op("set_fee_discount_schedule")
                .with("bucket_count", dice.between(2, 4))
                .with("bucket_duration", dice.pick("10", "600", "86400"))
                .with("basis", dice.pick("volume", "fees_paid"));
        Session.DENOMS.stream()
                .filter(denom -> denom.equals("usdt") || dice.chance(0.6))
                .forEach(denom -> schedule.add("quote_denoms", denom));
        String discount = dice.pick("0.05", "0.3", "0.9", "1");
        schedule.add(
                "tiers",
                Command.item()
                        .with("maker_discount", discount)
                        .with("taker_discount", discount)
                        .with("stake", dice.pick("1", "1", "100"))
                        .with("activity", dice.pick("0.01", "1")));
        proposals.sendOrPropose(schedule);
    }

    void payRewards() {
        String denom = dice.pick(Session.DENOMS);
        session.send(Command.op("fund_community_pool")
                .by(session.trader())
                .with("denom", denom)
                .with("amount", session.amount(denom)));
        session.send(Command.op("set_params").with("trading_rewards_vesting_duration", dice.between(0, 100)));
        Command pool = Command.item()
                .with("start", session.now() + dice.between(1, 5))
                .with("rewards", Command.item().with(denom, session.amount(denom)));
        proposals.sendOrPropose(
                dice.chance(0.7)
                        ? Command.op("launch_reward_campaign")
                                .with("duration", dice.between(5, 2000))
                                .add("quote_denoms", "usdt")
                                .add("pools", pool)
                        : Command.op("spend_community_pool")
                                .with("account", session.trader())
                                .with("denom", denom)
                                .with("amount", session.amount(denom)));
    }

    private Command change(Market market, Command update) {
        return switch (dice.between(0, market.isSpot() ? 4 : 9)) {
            case 0, 1 -> terms.rates(update);
            case 2 ->
                update.with(
                        "status", dice.pick("paused", "paused", "active", "active", "active", "demolished", "expired"));
            case 3 ->
                terms.ticks(update, new OrderWriter(session).mark(market), market.quote())
                        .without(dice.pick("min_price_tick_size", "min_quantity_tick_size"));
            case 4 -> update.with("relayer_fee_share_rate", dice.pick("0", "0.2", "0.4", "0.9"));
            case 5 -> terms.ratios(update);
            case 6 ->
                update.with("hourly_interest_rate", dice.pick("0", "0.001", "0.01"))
                        .with("hourly_funding_rate_cap", dice.pick("0.001", "0.03"));
            case 7 -> {
                Feed feed = dice.pick(Session.FEEDS);
                yield update.with("oracle_base", feed.base()).with("oracle_quote", feed.quote());
            }
            case 8 ->
                session.uses(Feature.MAX_PRICE_AGE)
                        ? update.with("max_price_age", dice.pick("0", "2", "60", "5000"))
                        : update;
            default ->
                session.uses(Feature.FUNDING_FROM_BOOK)
                        ? update.with(
                                "funding_impact_notional", dice.chance(0.2) ? ZERO : session.amount(market.quote()))
                        : update;
        };
    }
}
