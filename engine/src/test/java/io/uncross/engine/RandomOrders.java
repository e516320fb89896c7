package io.uncross.engine;

import io.uncross.engine.RandomWorld.Listed;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Random orders, and the commands that trade with them. */
final class RandomOrders {
    private final RandomWorld world;

    RandomOrders(RandomWorld world) {
        this.world = world;
    }

    Line create(String family, boolean isMarket) {
        return order(world.market(family), world.subaccount(), isMarket)
                .as("create_" + family + (isMarket ? "_market_order" : "_limit_order"));
    }

    Line cancel(String family) {
        return reference(family, null).as("cancel_" + family + "_order");
    }

    Line replace() {
        Line old = recent(world.oneOf("spot", "derivative", "binary_options"), null);
        BigDecimal price = new BigDecimal(old.text("price"));
        return new Line()
                .as("replace_order")
                .with("subaccount", old.text("subaccount"))
                .with("market", old.text("market"))
                .with("cid", old.text("cid"))
                .with(
                        "price",
                        world.scaled(price, 970, 1030).setScale(Math.max(0, price.scale()), RoundingMode.HALF_UP))
                .with(
                        "quantity",
                        world.maybe(
                                40,
                                world.orExtreme(new BigDecimal(old.text("quantity")).multiply(BigDecimal.valueOf(2)))))
                .with("margin", world.maybe(10, world.amount(300)));
    }

    Line batchCreate(String family) {
        String subaccount = world.subaccount();
        return Line.op("batch_create_" + family + "_limit_orders")
                .with("subaccount", subaccount)
                .with("orders", creations(family, subaccount));
    }

    Line batchCancel(String family) {
        String subaccount = world.subaccount();
        return Line.op("batch_cancel_" + family + "_orders")
                .with("subaccount", subaccount)
                .with("orders", world.some(3, () -> reference(family, subaccount)));
    }

    Line batchUpdate() {
        String subaccount = world.subaccount();
        Line update = Line.op("batch_update_orders").with("subaccount", subaccount);
        for (String family : List.of("spot", "derivative")) {
            update.with(
                            family + "_markets_to_cancel_all",
                            world.maybe(15, List.of(world.market(family).ticker())))
                    .with(family + "_orders_to_cancel", world.maybe(40, List.of(reference(family, subaccount))))
                    .with(family + "_orders_to_create", world.maybe(60, creations(family, subaccount)));
        }
        return update;
    }

    Line liquidate() {
        Listed market = world.market("derivative");
        String liquidator = world.subaccount();
        return Line.op("liquidate_position")
                .with("sender", liquidator.split("/", -1)[0])
                .with("subaccount", world.subaccount())
                .with("market", market.ticker())
                .with("order", world.maybe(50, order(market, liquidator, false).without("type", "trigger_price")));
    }

    Line changeMargin(String direction) {
        String subaccount = world.subaccount();
        return Line.op(direction + "_position_margin")
                .with("from", subaccount)
                .with("to", world.chance(80) ? subaccount : world.subaccount())
                .with("market", world.market("derivative").ticker())
                .with("amount", world.amount(20));
    }

    private List<Line> creations(String family, String subaccount) {
        return world.some(3, () -> order(world.market(family), subaccount, false));
    }

    private Line order(Listed market, String subaccount, boolean isMarket) {
        boolean buy = world.chance(50);
        boolean binary = market.family().equals("binary_options");
        BigDecimal centre = binary ? new BigDecimal("0.5") : world.prices.get(market.feed());
        int reach = (isMarket ? world.between(0, 60) : world.between(-30, 15))
                * (binary || world.chance(3) ? 12 : 1)
                * (buy ? 1 : -1);
        BigDecimal price = onTick(world.scaled(centre, 1000 + reach, 1000 + reach), market.priceTick());
        BigDecimal quantity = market.quantityTick().multiply(BigDecimal.valueOf(world.between(1, 300)));
        if (world.extreme && world.chance(40)) {
            quantity = quantity.movePointRight(world.between(1, 10));
        }
        Line order = new Line()
                .with("subaccount", subaccount)
                .with("market", market.ticker())
                .with("side", buy ? "buy" : "sell")
                .with("price", world.orExtreme(price))
                .with("quantity", world.orExtreme(quantity))
                .with(
                        "cid",
                        world.chance(3)
                                ? null
                                : "o" + (world.chance(3) ? world.names : ++world.names)
                                        + (world.chance(20) ? "-with-a-long-tail-to-it" : ""))
                .with("type", world.maybe(25, isMarket ? "atomic" : "post_only"))
                .with("fee_recipient", world.maybe(30, world.account()))
                .with("expiration_block", world.maybe(isMarket ? 1 : 20, world.height + world.between(0, 9)));
        if (market.family().equals("spot")) {
            return order;
        }
        if (world.chance(binary ? 1 : 15)) {
            order.with("type", world.oneOf("stop", "take_profit"))
                    .with("trigger_price", world.orExtreme(world.scaled(centre, 960, 1040)));
        }
        BigDecimal margin =
                binary ? quantity : world.scaled(price.multiply(quantity), 60, world.chance(70) ? 130 : 900);
        return world.chance(25)
                ? order.with("reduce_only", true)
                : order.with("margin", world.orExtreme(margin.setScale(2, RoundingMode.UP)));
    }

    private Line reference(String family, String subaccount) {
        Line order = recent(family, subaccount);
        Line reference = new Line().with("subaccount", order.text("subaccount")).with("market", order.text("market"));
        return order.text("order_hash").isEmpty() || world.chance(70)
                ? reference.with("cid", order.text("cid"))
                : reference.with("order_hash", order.text("order_hash"));
    }

    private Line recent(String family, String subaccount) {
        List<Line> fitting = world.orders.stream()
                .filter(order -> order.text("op").contains(family)
                        && (subaccount == null || order.text("subaccount").equals(subaccount)))
                .toList();
        return fitting.isEmpty()
                ? order(world.market(family), subaccount == null ? "ann/1" : subaccount, false)
                : world.oneOf(fitting);
    }

    private static BigDecimal onTick(BigDecimal price, BigDecimal tick) {
        return price.divide(tick, 0, RoundingMode.HALF_UP).max(BigDecimal.ONE).multiply(tick);
    }
}
