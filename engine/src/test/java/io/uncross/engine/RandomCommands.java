package io.uncross.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.engine.RandomWorld.Listed;
import io.uncross.engine.embedded.EmbeddedExchange;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/**
 * An endless, seeded command file with every op in it, about half of whose commands are refused. It plays each command
 * on an exchange of its own, to know what there is to trade, cancel and decide.
 */
public final class RandomCommands {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int REMEMBERED_ORDERS = 60;

    private record Choice(int weight, Supplier<Line> command) {}

    private final EmbeddedExchange exchange;
    private final RandomWorld world;
    private final RandomOrders orders;
    private final RandomProposals proposals;
    private final Deque<Line> planned = new ArrayDeque<>();
    private final List<Choice> choices = new ArrayList<>();
    private JsonNode answer;
    private int chanceOfBlock = 90;

    public RandomCommands(long seed) {
        this(seed, false);
    }

    /** An extreme flow has odd decimals and ticks, violent prices, and amounts at the engine's limits. */
    public RandomCommands(long seed, boolean extreme) {
        this(seed, extreme, Engine.RULES_VERSION);
    }

    public RandomCommands(long seed, boolean extreme, int rulesVersion) {
        exchange = new EmbeddedExchange(rulesVersion);
        world = new RandomWorld(seed, extreme);
        orders = new RandomOrders(world);
        proposals = new RandomProposals(world);
        planSetUp();
        chooseTrading();
        chooseMoney();
        chooseRisk();
        chooseGovernance();
        chooseIncentives();
    }

    /** Sends more between blocks, above all cancels and transfers, and leaves them reduce-only stops to cancel. */
    public RandomCommands busyBetweenBlocks() {
        chanceOfBlock = 35;
        choose(60, this::planStopsThatLoseTheirBacking);
        return this;
    }

    /** The next command, as a line of JSON. */
    public String next() {
        Line command = planned.isEmpty() ? choose() : planned.poll();
        String line = command.toString();
        try {
            answer = JSON.readTree(exchange.apply(line));
        } catch (IOException | RuntimeException e) {
            throw new IllegalStateException("failed on " + line, e);
        }
        if (wasAccepted()) {
            learnFrom(command);
        }
        return line;
    }

    /** The answer to the last command. */
    public JsonNode answer() {
        return answer;
    }

    public boolean wasAccepted() {
        return answer.get("ok").asBoolean();
    }

    /** The exchange that has had every command so far. */
    public EmbeddedExchange exchange() {
        return exchange;
    }

    private Line choose() {
        if (!exchange.blockOpen() && world.chance(chanceOfBlock)) {
            world.now += world.chance(12) ? world.between(100, 2500) : world.between(0, 2);
            return Line.op("begin_block").with("time", world.now);
        }
        if (!exchange.blockOpen() && chanceOfBlock < 50 && world.chance(60)) {
            return world.chance(50)
                    ? Line.op("cancel_all_orders").with("sender", world.account())
                    : referenced(transfer("external_transfer"));
        }
        int roll = world.between(1, choices.stream().mapToInt(Choice::weight).sum());
        for (Choice choice : choices) {
            roll -= choice.weight;
            if (roll <= 0) {
                Line command = choice.command.get();
                return world.chance(1) ? command.with("sender", world.account()) : command;
            }
        }
        throw new AssertionError("the weights add up to the roll");
    }

    private void learnFrom(Line command) {
        String op = command.text("op");
        if (op.equals("begin_block")) {
            world.height++;
        } else if (op.startsWith("create_") && op.endsWith("_order")) {
            world.orders.add(command.with("order_hash", answer.get("order_hash").asText()));
            world.orders
                    .subList(0, Math.max(0, world.orders.size() - REMEMBERED_ORDERS))
                    .clear();
        } else if (op.contains("market") && op.contains("launch")) {
            String family = op.contains("spot") ? "spot" : op.contains("binary") ? "binary_options" : "derivative";
            String feed = family.equals("derivative") ? command.text("oracle_base") : "ETH";
            world.markets.add(new Listed(
                    family,
                    command.text("ticker"),
                    feed,
                    new BigDecimal(command.text("min_price_tick_size")),
                    new BigDecimal(command.text("min_quantity_tick_size"))));
        } else if (op.equals("relay_price")) {
            world.prices.put(command.text("base"), new BigDecimal(command.text("price")));
        } else if (op.equals("submit_proposal")) {
            world.lastProposal = answer.get("proposal_id").asLong();
        } else if (op.equals("launch_reward_campaign")) {
            world.campaignStart = command.fields.at("/pools/0/start").asLong();
        }
    }

    private void planSetUp() {
        for (String denom : RandomWorld.DENOMS) {
            int decimals = world.oneOf(world.extreme ? List.of(2, 6, 8, 12) : List.of(2, 3, 6, 8));
            BigDecimal share = world.extreme
                    ? BigDecimal.valueOf(1L << 59, decimals).setScale(0, RoundingMode.DOWN)
                    : new BigDecimal(50_000);
            planned.add(Line.op("register_denom")
                    .with("denom", denom)
                    .with("decimals", decimals)
                    .with("native", denom.equals("inj")));
            for (String account : RandomWorld.ACCOUNTS) {
                planned.add(Line.op("fund")
                        .with("account", account)
                        .with("denom", denom)
                        .with("amount", share.add(share)));
                planned.add(Line.op("deposit")
                        .with("subaccount", account + "/1")
                        .with("denom", denom)
                        .with("amount", account.equals("dan") ? new BigDecimal(400) : share));
            }
        }
        planned.add(Line.op("set_params")
                .with("trading_rewards_vesting_duration", 1500)
                .with("redemption_notice_period", 2000));
        planned.add(Line.op("begin_block").with("time", world.now));
        planned.add(Line.op("grant_provider").with("provider", "met").with("relayer", "ann"));
        for (String feed : RandomWorld.FEEDS) {
            planned.add(feeder("grant", feed, "ann"));
            planned.add(price(feed, world.prices.get(feed)));
            planned.add(proposals
                    .spotLaunch(false)
                    .with("base_denom", feed.equals("ETH") ? "eth" : "atom")
                    .with("quote_denom", "usdt"));
            planned.addAll(proposals.contractLaunch(true, false));
        }
        planned.add(proposals.binaryLaunch(false));
    }

    private void chooseTrading() {
        choose(90, () -> Line.op("end_block"));
        for (String family : List.of("spot", "derivative", "binary_options")) {
            int weight = family.equals("derivative") ? 40 : family.equals("spot") ? 25 : 10;
            choose(6 * weight, () -> orders.create(family, false));
            choose(2 * weight, () -> orders.create(family, true));
            choose(weight, () -> orders.cancel(family));
        }
        for (String family : List.of("spot", "derivative")) {
            choose(15, () -> orders.batchCreate(family));
            choose(8, () -> orders.batchCancel(family));
        }
        choose(20, orders::batchUpdate);
        choose(40, orders::replace);
        choose(2, () -> Line.op("cancel_all_orders").with("sender", world.account()));
    }

    private void chooseMoney() {
        choose(1, () -> Line.op("open_account").with("account", "new" + ++world.names));
        choose(
                1,
                () -> Line.op("register_denom")
                        .with("denom", world.oneOf("usdt", "sol", "dot"))
                        .with("decimals", world.between(0, 19)));
        for (String op : List.of("fund", "pay_out")) {
            choose(3, () -> referenced(money(op).with("account", world.account())));
        }
        for (String op : List.of("deposit", "withdraw")) {
            choose(6, () -> money(op).with("subaccount", world.subaccount()));
        }
        choose(6, () -> transfer("subaccount_transfer"));
        choose(6, () -> referenced(transfer("external_transfer")));
        choose(3, () -> money("fund_community_pool").with("sender", world.account()));
        for (String op : List.of("register_key", "revoke_key")) {
            choose(
                    3,
                    () -> Line.op(op)
                            .with("account", "ann")
                            .with("public_key", "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"));
        }
    }

    private void chooseRisk() {
        choose(45, this::priceMove);
        choose(
                3,
                () -> Line.op("relay_provider_price")
                        .with("sender", "ann")
                        .with("provider", "met")
                        .with("symbol", "rain")
                        .with("price", world.amount(1)));
        choose(1, () -> feeder(world.oneOf("grant", "revoke"), world.oneOf(RandomWorld.FEEDS), "ben"));
        choose(1, () -> feeder(world.oneOf("grant", "revoke"), "ETH", "ben"));
        choose(60, orders::liquidate);
        choose(3, this::planBankruptcy);
        choose(
                10,
                () -> Line.op("emergency_settle_market")
                        .with("sender", "operator")
                        .with("subaccount", world.subaccount())
                        .with("market", world.market("derivative").ticker()));
        choose(6, () -> orders.changeMargin("increase"));
        choose(10, () -> orders.changeMargin("decrease"));
        choose(
                3,
                () -> Line.op("underwrite")
                        .with("sender", world.account())
                        .with("market", world.market("derivative").ticker())
                        .with("denom", "usdt")
                        .with("amount", world.amount(5)));
        choose(
                4,
                () -> Line.op("request_redemption")
                        .with("sender", world.account())
                        .with("market", world.market("derivative").ticker())
                        .with("shares", world.amount(1)));
    }

    private void chooseGovernance() {
        choose(3, () -> proposals.spotLaunch(world.chance(50)));
        choose(5, () -> {
            planned.addAll(proposals.contractLaunch(world.chance(60), world.chance(50)));
            return planned.poll();
        });
        choose(3, () -> proposals.binaryLaunch(world.chance(50)));
        choose(6, () -> proposals.update("spot"));
        choose(8, () -> proposals.update("derivative"));
        choose(2, proposals::binaryUpdate);
        choose(1, proposals::forcedSettlement);
        choose(4, proposals::parameters);
        choose(5, () -> Line.op("enable_exchange").with("exchange", world.oneOf("spot", "derivatives")));
        choose(2, proposals::communitySpend);
        choose(4, proposals::submission);
        choose(
                4,
                () -> Line.op(world.oneOf("approve_proposal", "reject_proposal"))
                        .with("proposal_id", world.lastProposal - world.between(0, 1)));
        choose(1, () -> Line.op("raise_rules_version").with("rules_version", world.between(0, 2)));
    }

    private void chooseIncentives() {
        choose(
                6,
                () -> Line.op(world.oneOf("stake", "stake", "unstake"))
                        .with("sender", world.account())
                        .with("amount", world.amount(80)));
        choose(
                4,
                () -> Line.op("authorize_stake_grants")
                        .with("sender", world.account())
                        .with(
                                "grants",
                                world.some(
                                        2,
                                        () -> new Line()
                                                .with("grantee", world.account())
                                                .with("amount", world.amount(20)))));
        choose(
                3,
                () -> Line.op("activate_stake_grant")
                        .with("sender", world.account())
                        .with("granter", world.account()));
        choose(2, proposals::discountSchedule);
        choose(6, () -> proposals.campaign(world.chance(50)));
        choose(3, proposals::pointsReduction);
        choose(1, () -> Line.op("opt_out_of_rewards").with("sender", "cat"));
    }

    /** Chance alone seldom gets this far: a subaccount bets all it has, the price crashes, and someone steps in. */
    private Line planBankruptcy() {
        Listed market = world.market("derivative");
        String gambler = "dan/" + ++world.names;
        BigDecimal mark = world.prices.get(market.feed());
        BigDecimal price = mark.setScale(2, RoundingMode.UP);
        Line order = Line.op("create_derivative_limit_order")
                .with("market", market.ticker())
                .with("price", price)
                .with("quantity", 10)
                .with("margin", price);
        planned.add(order.copy().with("subaccount", "ben/1").with("side", "sell"));
        planned.add(order.copy().with("subaccount", gambler).with("side", "buy"));
        planned.add(Line.op("end_block"));
        planned.add(Line.op("begin_block").with("time", world.now));
        planned.add(price(market.feed(), world.scaled(mark, 700, 900)));
        Line rescue = world.chance(50)
                ? orders.liquidate().without("order")
                : Line.op("emergency_settle_market").with("sender", "operator");
        planned.add(rescue.with("subaccount", gambler).with("market", market.ticker()));
        planned.add(price(market.feed(), mark));
        return Line.op("deposit")
                .with("subaccount", gambler)
                .with("denom", "usdt")
                .with("amount", world.scaled(price, 1040, 1100).setScale(2, RoundingMode.UP));
    }

    /** Reduce-only stops with only an order behind each, in one market, before and after a cancel between blocks. */
    private Line planStopsThatLoseTheirBacking() {
        Listed market = world.market("derivative");
        String account = world.account();
        planBackedStop(market, account, false);
        planned.add(Line.op("end_block"));
        planned.add(Line.op("cancel_all_orders").with("sender", account));
        planned.add(Line.op("begin_block").with("time", world.now));
        for (int left = world.between(1, 3); left > 0; left--) {
            planBackedStop(market, world.chance(40) ? account : world.account(), true);
        }
        return planned.poll();
    }

    private void planBackedStop(Listed market, String account, boolean cancelsBacking) {
        String subaccount = account + "/9";
        BigDecimal low = world.scaled(world.prices.get(market.feed()), 400, 500).setScale(0, RoundingMode.UP);
        Line order = Line.op("create_derivative_limit_order")
                .with("subaccount", subaccount)
                .with("market", market.ticker())
                .with("price", low)
                .with("quantity", 1);
        String cid = "backing" + ++world.names;
        planned.add(Line.op("deposit")
                .with("subaccount", subaccount)
                .with("denom", "usdt")
                .with("amount", low.add(low)));
        planned.add(order.copy().with("side", "buy").with("margin", low).with("cid", cid));
        planned.add(order.copy()
                .with("side", "sell")
                .with("type", "stop")
                .with("trigger_price", low)
                .with("reduce_only", true));
        if (cancelsBacking) {
            planned.add(Line.op("cancel_derivative_order")
                    .with("subaccount", subaccount)
                    .with("market", market.ticker())
                    .with("cid", cid));
        }
    }

    /** Mostly a small step, sometimes a crash; and in an extreme flow, up to a hundredfold at a time. */
    private Line priceMove() {
        String feed = world.oneOf(RandomWorld.FEEDS);
        BigDecimal price = world.prices.get(feed);
        if (world.extreme && world.chance(12)) {
            return price(feed, price.movePointRight(world.between(-2, 2)));
        }
        int swing = world.chance(12) ? 300 : 25;
        return price(feed, world.scaled(price, 1000 - swing, 1000 + swing * 5 / 4));
    }

    private static Line price(String feed, BigDecimal price) {
        return Line.op("relay_price")
                .with("sender", "ann")
                .with("base", feed)
                .with("quote", "USD")
                .with("price", price);
    }

    private static Line feeder(String verb, String feed, String relayer) {
        return Line.op(verb + "_price_feeder")
                .with("base", feed)
                .with("quote", "USD")
                .with("relayer", relayer);
    }

    private Line transfer(String op) {
        return money(op).with("from", world.subaccount()).with("to", world.subaccount());
    }

    private Line referenced(Line command) {
        return command.with("reference", world.chance(30) ? "r" + world.between(1, 40) : null);
    }

    private Line money(String op) {
        return Line.op(op).with("denom", world.denom()).with("amount", world.amount(300));
    }

    private void choose(int weight, Supplier<Line> command) {
        choices.add(new Choice(weight, command));
    }
}
