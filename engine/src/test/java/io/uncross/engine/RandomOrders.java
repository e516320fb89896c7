package io.uncross.engine;

import io.uncross.engine.RandomFlowState.Listed;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Random orders, and the commands that trade with them. */
final class RandomOrders {
    private final RandomFlowState flow;

    RandomOrders(RandomFlowState flow) {
        this.flow = flow;
    }

    CommandBuilder create(String family, boolean isMarket) {
        return order(flow.market(family), flow.subaccount(), isMarket)
                .as("create_" + family + (isMarket ? "_market_order" : "_limit_order"));
    }

    CommandBuilder cancel(String family) {
        return reference(family, null).as("cancel_" + family + "_order");
    }

    CommandBuilder replace() {
        CommandBuilder old = recent(flow.oneOf("spot", "derivative", "binary_options"), null);
        BigDecimal price = new BigDecimal(old.text("price"));
        return new CommandBuilder()
                .as("replace_order")
                .with("subaccount", old.text("subaccount"))
                .with("market", old.text("market"))
                .with("cid", old.text("cid"))
                .with("price", flow.scaled(price, 970, 1030).setScale(Math.max(0, price.scale()), RoundingMode.HALF_UP))
                .with(
                        "quantity",
                        flow.maybe(
                                40,
                                flow.orExtreme(new BigDecimal(old.text("quantity")).multiply(BigDecimal.valueOf(2)))))
                .with("margin", flow.maybe(10, flow.amount(300)));
    }

    CommandBuilder reduce() {
        CommandBuilder order = recent(flow.oneOf("spot", "derivative", "derivative", "binary_options"), null);
        BigDecimal quantity = new BigDecimal(order.text("quantity"));
        return CommandBuilder.op("reduce_order")
                .with("subaccount", order.text("subaccount"))
                .with("market", order.text("market"))
                .with("cid", order.text("cid"))
                .with(
                        "quantity",
                        flow.orExtreme(flow.scaled(quantity, 100, 1100)
                                .setScale(Math.max(0, quantity.scale()), RoundingMode.UP)));
    }

    CommandBuilder massCancel() {
        return CommandBuilder.op("mass_cancel")
                .with("account", flow.maybe(50, flow.account()))
                .with("subaccount", flow.maybe(30, flow.subaccount()))
                .with(
                        "market",
                        flow.maybe(
                                70,
                                flow.market(flow.oneOf("spot", "derivative")).ticker()))
                .with("side", flow.maybe(60, flow.oneOf("buy", "sell")));
    }

    CommandBuilder batchCreate(String family) {
        String subaccount = flow.subaccount();
        return CommandBuilder.op("batch_create_" + family + "_limit_orders")
                .with("subaccount", subaccount)
                .with("orders", creations(family, subaccount));
    }

    CommandBuilder batchCancel(String family) {
        String subaccount = flow.subaccount();
        return CommandBuilder.op("batch_cancel_" + family + "_orders")
                .with("subaccount", subaccount)
                .with("orders", flow.some(3, () -> reference(family, subaccount)));
    }

    CommandBuilder batchUpdate() {
        String subaccount = flow.subaccount();
        CommandBuilder update = CommandBuilder.op("batch_update_orders").with("subaccount", subaccount);
        for (String family : List.of("spot", "derivative")) {
            update.with(
                            family + "_markets_to_cancel_all",
                            flow.maybe(15, List.of(flow.market(family).ticker())))
                    .with(family + "_orders_to_cancel", flow.maybe(40, List.of(reference(family, subaccount))))
                    .with(family + "_orders_to_create", flow.maybe(60, creations(family, subaccount)));
        }
        return update;
    }

    CommandBuilder liquidate() {
        Listed market = flow.market("derivative");
        String liquidator = flow.subaccount();
        return CommandBuilder.op("liquidate_position")
                .with("sender", liquidator.split("/", -1)[0])
                .with("subaccount", flow.subaccount())
                .with("market", market.ticker())
                .with("order", flow.maybe(50, order(market, liquidator, false).without("type", "trigger_price")));
    }

    CommandBuilder tradingMode() {
        String mode =
                flow.chance(25) ? "open" : flow.oneOf("call", "call", "call", "post_only", "cancel_only", "halted");
        Listed market = flow.oneOf(flow.markets);
        return CommandBuilder.op("set_trading_mode")
                .with("market", market.ticker())
                .with("mode", mode)
                .with("until", flow.maybe(mode.equals("call") ? 98 : 2, flow.now + flow.between(-1, 6)));
    }

    CommandBuilder marketLimits() {
        Listed market = flow.oneOf(flow.markets);
        boolean spot = market.family().equals("spot");
        BigDecimal price =
                market.family().equals("binary_options") ? new BigDecimal("0.5") : flow.prices.get(market.feed());
        BigDecimal quantity = market.quantityTick().multiply(BigDecimal.valueOf(flow.between(200, 3000)));
        return CommandBuilder.op("set_market_limits")
                .with("market", market.ticker())
                .with("price_band", limit(50, BigDecimal.valueOf(flow.between(1, 20), 2)))
                .with("reference_price", limit(market.family().equals("derivative") ? 2 : 40, price))
                .with("max_order_quantity", limit(20, quantity))
                .with("max_order_notional", limit(20, quantity.multiply(price).setScale(2, RoundingMode.UP)))
                .with("max_position", limit(spot ? 2 : 40, quantity))
                .with("max_open_interest", limit(spot ? 2 : 40, quantity));
    }

    private Object limit(int chance, BigDecimal value) {
        return flow.maybe(chance, flow.chance(30) ? BigDecimal.ZERO : flow.orExtreme(value));
    }

    CommandBuilder changeMargin(String direction) {
        String subaccount = flow.subaccount();
        return CommandBuilder.op(direction + "_position_margin")
                .with("from", subaccount)
                .with("to", flow.chance(80) ? subaccount : flow.subaccount())
                .with("market", flow.market("derivative").ticker())
                .with("amount", flow.amount(20));
    }

    private List<CommandBuilder> creations(String family, String subaccount) {
        return flow.some(3, () -> order(flow.market(family), subaccount, false));
    }

    private CommandBuilder order(Listed market, String subaccount, boolean isMarket) {
        boolean buy = flow.chance(50);
        boolean binary = market.family().equals("binary_options");
        BigDecimal centre = binary ? new BigDecimal("0.5") : flow.prices.get(market.feed());
        int reach = (isMarket ? flow.between(0, 60) : flow.between(-30, 15))
                * (binary || flow.chance(3) ? 12 : 1)
                * (buy ? 1 : -1);
        BigDecimal price = onTick(flow.scaled(centre, 1000 + reach, 1000 + reach), market.priceTick());
        BigDecimal quantity = market.quantityTick().multiply(BigDecimal.valueOf(flow.between(1, 300)));
        if (flow.extreme && flow.chance(40)) {
            quantity = quantity.movePointRight(flow.between(1, 10));
        }
        CommandBuilder order = new CommandBuilder()
                .with("subaccount", subaccount)
                .with("market", market.ticker())
                .with("side", buy ? "buy" : "sell")
                .with("price", flow.orExtreme(price))
                .with("quantity", flow.orExtreme(quantity))
                .with(
                        "cid",
                        flow.chance(3)
                                ? null
                                : "o" + (flow.chance(3) ? flow.names : ++flow.names)
                                        + (flow.chance(20) ? "-with-a-long-tail-to-it" : ""))
                .with("type", flow.maybe(25, isMarket ? "atomic" : "post_only"))
                .with("fee_recipient", flow.maybe(30, flow.account()))
                .with("expiration_block", flow.maybe(isMarket ? 1 : 20, flow.height + flow.between(0, 9)));
        addOptions(order, isMarket);
        if (market.family().equals("spot")) {
            return order;
        }
        if (flow.chance(binary ? 1 : 15)) {
            order.with("type", flow.oneOf("stop", "take_profit"))
                    .with("trigger_price", flow.orExtreme(flow.scaled(centre, 960, 1040)));
        }
        BigDecimal margin = binary ? quantity : flow.scaled(price.multiply(quantity), 60, flow.chance(70) ? 130 : 900);
        return flow.chance(25)
                ? order.with("reduce_only", true)
                : order.with("margin", flow.orExtreme(margin.setScale(2, RoundingMode.UP)));
    }

    private void addOptions(CommandBuilder order, boolean isMarket) {
        order.with("self_trade", flow.maybe(25, flow.oneOf("allow", "cancel_newest", "cancel_oldest", "cancel_both")));
        if (flow.chance(isMarket ? 1 : 15)) {
            order.without("type", "expiration_block").with("time_in_force", flow.oneOf("gtc", "ioc", "fok", "fok"));
        } else {
            order.with("expires_at", flow.maybe(isMarket ? 1 : 12, flow.now + flow.between(0, 12)));
        }
    }

    private CommandBuilder reference(String family, String subaccount) {
        CommandBuilder order = recent(family, subaccount);
        CommandBuilder reference = new CommandBuilder()
                .with("subaccount", order.text("subaccount"))
                .with("market", order.text("market"));
        return order.text("order_hash").isEmpty() || flow.chance(70)
                ? reference.with("cid", order.text("cid"))
                : reference.with("order_hash", order.text("order_hash"));
    }

    private CommandBuilder recent(String family, String subaccount) {
        List<CommandBuilder> fitting = flow.orders.stream()
                .filter(order -> order.text("op").contains(family)
                        && (subaccount == null || order.text("subaccount").equals(subaccount)))
                .toList();
        return fitting.isEmpty()
                ? order(flow.market(family), subaccount == null ? "ann/1" : subaccount, false)
                : flow.oneOf(fitting);
    }

    private static BigDecimal onTick(BigDecimal price, BigDecimal tick) {
        return price.divide(tick, 0, RoundingMode.HALF_UP).max(BigDecimal.ONE).multiply(tick);
    }
}
