package io.uncross.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.engine.RandomFlowState.Listed;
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

    private record Choice(int weight, Supplier<CommandBuilder> command) {}

    private final EmbeddedExchange exchange;
    private final RandomFlowState flow;
    private final RandomOrders orders;
    private final RandomProposals proposals;
    private final Deque<CommandBuilder> planned = new ArrayDeque<>();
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
        flow = new RandomFlowState(seed, extreme);
        orders = new RandomOrders(flow);
        proposals = new RandomProposals(flow);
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
        CommandBuilder command = planned.isEmpty() ? choose() : planned.poll();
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

    private CommandBuilder choose() {
        if (!exchange.blockOpen() && flow.chance(chanceOfBlock)) {
            flow.now += flow.chance(12) ? flow.between(100, 2500) : flow.between(0, 2);
            return CommandBuilder.op("begin_block").with("time", flow.now);
        }
        if (!exchange.blockOpen() && chanceOfBlock < 50 && flow.chance(60)) {
            return flow.chance(50)
                    ? CommandBuilder.op("cancel_all_orders").with("sender", flow.account())
                    : referenced(transfer("external_transfer"));
        }
        int roll = flow.between(1, choices.stream().mapToInt(Choice::weight).sum());
        for (Choice choice : choices) {
            roll -= choice.weight;
            if (roll <= 0) {
                CommandBuilder command = choice.command.get();
                return flow.chance(1) ? command.with("sender", flow.account()) : command;
            }
        }
        throw new AssertionError("the weights add up to the roll");
    }

    private void learnFrom(CommandBuilder command) {
        String op = command.text("op");
        if (op.equals("begin_block")) {
            flow.height++;
        } else if (op.startsWith("create_") && op.endsWith("_order")) {
            flow.orders.add(command.with("order_hash", answer.get("order_hash").asText()));
            flow.orders
                    .subList(0, Math.max(0, flow.orders.size() - REMEMBERED_ORDERS))
                    .clear();
        } else if (op.contains("market") && op.contains("launch")) {
            String family = op.contains("spot") ? "spot" : op.contains("binary") ? "binary_options" : "derivative";
            String feed = family.equals("derivative") ? command.text("oracle_base") : "ETH";
            flow.markets.add(new Listed(
                    family,
                    command.text("ticker"),
                    feed,
                    new BigDecimal(command.text("min_price_tick_size")),
                    new BigDecimal(command.text("min_quantity_tick_size"))));
        } else if (op.equals("relay_price")) {
            flow.prices.put(command.text("base"), new BigDecimal(command.text("price")));
        } else if (op.equals("submit_proposal")) {
            flow.lastProposal = answer.get("proposal_id").asLong();
        } else if (op.equals("launch_reward_campaign")) {
            flow.campaignStart = command.fields.at("/pools/0/start").asLong();
        }
    }

    private void planSetUp() {
        for (String denom : RandomFlowState.DENOMS) {
            int decimals = flow.oneOf(flow.extreme ? List.of(2, 6, 8, 12) : List.of(2, 3, 6, 8));
            BigDecimal share = flow.extreme
                    ? BigDecimal.valueOf(1L << 59, decimals).setScale(0, RoundingMode.DOWN)
                    : new BigDecimal(50_000);
            planned.add(CommandBuilder.op("register_denom")
                    .with("denom", denom)
                    .with("decimals", decimals)
                    .with("native", denom.equals("inj")));
            for (String account : RandomFlowState.ACCOUNTS) {
                planned.add(CommandBuilder.op("fund")
                        .with("account", account)
                        .with("denom", denom)
                        .with("amount", share.add(share)));
                planned.add(CommandBuilder.op("deposit")
                        .with("subaccount", account + "/1")
                        .with("denom", denom)
                        .with("amount", account.equals("dan") ? new BigDecimal(400) : share));
            }
        }
        planned.add(CommandBuilder.op("set_params")
                .with("trading_rewards_vesting_duration", 1500)
                .with("redemption_notice_period", 2000));
        planned.add(CommandBuilder.op("begin_block").with("time", flow.now));
        planned.add(CommandBuilder.op("grant_provider").with("provider", "met").with("relayer", "ann"));
        for (String feed : RandomFlowState.FEEDS) {
            planned.add(feeder("grant", feed, "ann"));
            planned.add(price(feed, flow.prices.get(feed)));
            planned.add(proposals
                    .spotLaunch(false)
                    .with("base_denom", feed.equals("ETH") ? "eth" : "atom")
                    .with("quote_denom", "usdt"));
            planned.addAll(proposals.contractLaunch(true, false));
            planned.add(allowCross(planned.getLast().text("ticker")));
        }
        planned.add(proposals.binaryLaunch(false));
        planned.add(marginMode("dan/1", "cross"));
    }

    private void chooseTrading() {
        choose(90, () -> CommandBuilder.op("end_block"));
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
        choose(4, this::planTradingMode);
        choose(6, orders::marketLimits);
        choose(40, orders::replace);
        choose(15, orders::reduce);
        choose(3, orders::massCancel);
        choose(
                3,
                () -> CommandBuilder.op("cancel_all_after")
                        .with("sender", flow.account())
                        .with("seconds", flow.orExtreme(new BigDecimal(flow.between(0, 60)))));
        choose(1, this::planSuspension);
        choose(2, () -> CommandBuilder.op("cancel_all_orders").with("sender", flow.account()));
    }

    private void chooseMoney() {
        choose(1, () -> CommandBuilder.op("open_account").with("account", "new" + ++flow.names));
        choose(
                1,
                () -> CommandBuilder.op("register_denom")
                        .with("denom", flow.oneOf("usdt", "sol", "dot"))
                        .with("decimals", flow.between(0, 19)));
        for (String op : List.of("fund", "pay_out")) {
            choose(3, () -> referenced(money(op).with("account", flow.account())));
        }
        for (String op : List.of("deposit", "withdraw")) {
            choose(6, () -> money(op).with("subaccount", flow.subaccount()));
        }
        choose(6, () -> transfer("subaccount_transfer"));
        choose(6, () -> referenced(transfer("external_transfer")));
        choose(3, () -> money("fund_community_pool").with("sender", flow.account()));
        for (String op : List.of("register_key", "revoke_key")) {
            choose(
                    3,
                    () -> CommandBuilder.op(op)
                            .with(
                                    "scope",
                                    op.equals("register_key")
                                            ? flow.maybe(50, flow.oneOf("trading", "read", "feeder", "risk"))
                                            : null)
                            .with("account", "ann")
                            .with("public_key", "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"));
        }
    }

    private void chooseRisk() {
        choose(45, this::priceMove);
        choose(
                3,
                () -> CommandBuilder.op("relay_provider_price")
                        .with("sender", "ann")
                        .with("provider", "met")
                        .with("symbol", "rain")
                        .with("price", flow.amount(1)));
        choose(1, () -> feeder(flow.oneOf("grant", "revoke"), flow.oneOf(RandomFlowState.FEEDS), "ben"));
        choose(1, () -> feeder(flow.oneOf("grant", "revoke"), "ETH", "ben"));
        choose(2, proposals::feedLimits);
        choose(60, orders::liquidate);
        choose(6, () -> marginMode(flow.oneOf("cat/1", "dan/1", flow.subaccount()), flow.oneOf("cross", "isolated")));
        choose(8, () -> allowCross(flow.market("derivative").ticker()));
        choose(3, this::planBankruptcy);
        choose(
                10,
                () -> CommandBuilder.op("emergency_settle_market")
                        .with("sender", "operator")
                        .with("subaccount", flow.subaccount())
                        .with("market", flow.market("derivative").ticker()));
        choose(6, () -> orders.changeMargin("increase"));
        choose(10, () -> orders.changeMargin("decrease"));
        choose(
                3,
                () -> CommandBuilder.op("underwrite")
                        .with("sender", flow.account())
                        .with("market", flow.market("derivative").ticker())
                        .with("denom", "usdt")
                        .with("amount", flow.amount(5)));
        choose(
                4,
                () -> CommandBuilder.op("request_redemption")
                        .with("sender", flow.account())
                        .with("market", flow.market("derivative").ticker())
                        .with("shares", flow.amount(1)));
    }

    private void chooseGovernance() {
        choose(3, () -> proposals.spotLaunch(flow.chance(50)));
        choose(5, () -> {
            planned.addAll(proposals.contractLaunch(flow.chance(60), flow.chance(50)));
            return planned.poll();
        });
        choose(3, () -> proposals.binaryLaunch(flow.chance(50)));
        choose(6, () -> proposals.update("spot"));
        choose(8, () -> proposals.update("derivative"));
        choose(2, proposals::binaryUpdate);
        choose(1, proposals::forcedSettlement);
        choose(4, proposals::parameters);
        choose(5, () -> CommandBuilder.op("enable_exchange").with("exchange", flow.oneOf("spot", "derivatives")));
        choose(2, proposals::communitySpend);
        choose(
                2,
                () -> money("spend_fee_pool")
                        .with("account", flow.account())
                        .with("denom", "usdt")
                        .with("amount", "0.01"));
        choose(4, proposals::submission);
        choose(
                4,
                () -> CommandBuilder.op(flow.oneOf("approve_proposal", "reject_proposal"))
                        .with("proposal_id", flow.lastProposal - flow.between(0, 1)));
        choose(1, () -> CommandBuilder.op("raise_rules_version").with("rules_version", flow.between(0, 2)));
    }

    private void chooseIncentives() {
        choose(
                6,
                () -> CommandBuilder.op(flow.oneOf("stake", "stake", "unstake"))
                        .with("sender", flow.account())
                        .with("amount", flow.amount(80)));
        choose(
                4,
                () -> CommandBuilder.op("authorize_stake_grants")
                        .with("sender", flow.account())
                        .with(
                                "grants",
                                flow.some(
                                        2,
                                        () -> new CommandBuilder()
                                                .with("grantee", flow.account())
                                                .with("amount", flow.amount(20)))));
        choose(
                3,
                () -> CommandBuilder.op("activate_stake_grant")
                        .with("sender", flow.account())
                        .with("granter", flow.account()));
        choose(2, proposals::discountSchedule);
        choose(6, () -> proposals.campaign(flow.chance(50)));
        choose(3, proposals::pointsReduction);
        choose(1, () -> CommandBuilder.op("opt_out_of_rewards").with("sender", "cat"));
    }

    /** A short one, since a suspended account takes no part in the flow. */
    private CommandBuilder planSuspension() {
        String account = flow.account();
        planned.add(orders.create("spot", false).with("subaccount", account + "/1"));
        if (flow.chance(50)) {
            planned.add(CommandBuilder.op("end_block"));
            planned.add(CommandBuilder.op("begin_block").with("time", flow.now));
        }
        planned.add(CommandBuilder.op("resume_account").with("account", account));
        return CommandBuilder.op("suspend_account").with("account", account);
    }

    /** Chance alone seldom gets this far: a subaccount bets all it has, the price crashes, and someone steps in. */
    private CommandBuilder planBankruptcy() {
        Listed market = flow.market("derivative");
        String gambler = "dan/" + ++flow.names;
        BigDecimal mark = flow.prices.get(market.feed());
        BigDecimal price = mark.setScale(2, RoundingMode.UP);
        CommandBuilder order = CommandBuilder.op("create_derivative_limit_order")
                .with("market", market.ticker())
                .with("price", price)
                .with("quantity", 10)
                .with("margin", price);
        planned.add(order.copy().with("subaccount", "ben/1").with("side", "sell"));
        planned.add(order.copy().with("subaccount", gambler).with("side", "buy"));
        planned.add(CommandBuilder.op("end_block"));
        planned.add(CommandBuilder.op("begin_block").with("time", flow.now));
        planned.add(price(market.feed(), flow.scaled(mark, 700, 900)));
        CommandBuilder rescue = flow.chance(50)
                ? orders.liquidate().without("order")
                : CommandBuilder.op("emergency_settle_market").with("sender", "operator");
        planned.add(rescue.with("subaccount", gambler).with("market", market.ticker()));
        planned.add(price(market.feed(), mark));
        return CommandBuilder.op("deposit")
                .with("subaccount", gambler)
                .with("denom", "usdt")
                .with("amount", flow.scaled(price, 1040, 1100).setScale(2, RoundingMode.UP));
    }

    /** Reduce-only stops with only an order behind each, in one market, before and after a cancel between blocks. */
    private CommandBuilder planStopsThatLoseTheirBacking() {
        Listed market = flow.market("derivative");
        String account = flow.account();
        planBackedStop(market, account, false);
        planned.add(CommandBuilder.op("end_block"));
        planned.add(CommandBuilder.op("cancel_all_orders").with("sender", account));
        planned.add(CommandBuilder.op("begin_block").with("time", flow.now));
        for (int left = flow.between(1, 3); left > 0; left--) {
            planBackedStop(market, flow.chance(40) ? account : flow.account(), true);
        }
        return planned.poll();
    }

    private void planBackedStop(Listed market, String account, boolean cancelsBacking) {
        String subaccount = account + "/9";
        BigDecimal low = flow.scaled(flow.prices.get(market.feed()), 400, 500).setScale(0, RoundingMode.UP);
        CommandBuilder order = CommandBuilder.op("create_derivative_limit_order")
                .with("subaccount", subaccount)
                .with("market", market.ticker())
                .with("price", low)
                .with("quantity", 1);
        String cid = "backing" + ++flow.names;
        planned.add(CommandBuilder.op("deposit")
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
            planned.add(CommandBuilder.op("cancel_derivative_order")
                    .with("subaccount", subaccount)
                    .with("market", market.ticker())
                    .with("cid", cid));
        }
    }

    /** Mostly a small step, sometimes a crash; and in an extreme flow, up to a hundredfold at a time. */
    private CommandBuilder priceMove() {
        String feed = flow.oneOf(RandomFlowState.FEEDS);
        BigDecimal price = flow.prices.get(feed);
        if (flow.extreme && flow.chance(12)) {
            return price(feed, price.movePointRight(flow.between(-2, 2)));
        }
        int swing = flow.chance(12) ? 300 : 25;
        return price(feed, flow.scaled(price, 1000 - swing, 1000 + swing * 5 / 4));
    }

    /** A market that is left closed would starve the flow, so one that closes opens again a few commands later. */
    private CommandBuilder planTradingMode() {
        CommandBuilder command = orders.tradingMode();
        if (!command.text("mode").equals("call") && flow.chance(90)) {
            for (String family : List.of("spot", "derivative", "derivative")) {
                planned.add(orders.create(family, false));
            }
            planned.add(command.copy().with("mode", "open"));
        }
        return command;
    }

    private static CommandBuilder price(String feed, BigDecimal price) {
        return CommandBuilder.op("relay_price")
                .with("sender", "ann")
                .with("base", feed)
                .with("quote", "USD")
                .with("price", price);
    }

    private static CommandBuilder marginMode(String subaccount, String mode) {
        return CommandBuilder.op("set_margin_mode")
                .with("subaccount", subaccount)
                .with("mode", mode);
    }

    private static CommandBuilder allowCross(String ticker) {
        return CommandBuilder.op("update_derivative_market")
                .with("market", ticker)
                .with("cross_margin", true);
    }

    private static CommandBuilder feeder(String verb, String feed, String relayer) {
        return CommandBuilder.op(verb + "_price_feeder")
                .with("base", feed)
                .with("quote", "USD")
                .with("relayer", relayer);
    }

    private CommandBuilder transfer(String op) {
        return money(op).with("from", flow.subaccount()).with("to", flow.subaccount());
    }

    private CommandBuilder referenced(CommandBuilder command) {
        return command.with("reference", flow.chance(30) ? "r" + flow.between(1, 40) : null);
    }

    private CommandBuilder money(String op) {
        return CommandBuilder.op(op).with("denom", flow.denom()).with("amount", flow.amount(300));
    }

    private void choose(int weight, Supplier<CommandBuilder> command) {
        choices.add(new Choice(weight, command));
    }
}
