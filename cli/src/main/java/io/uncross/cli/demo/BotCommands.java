package io.uncross.cli.demo;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;

/**
 * What the bots send in an asset's two markets: spot, and a perpetual.
 *
 * @param spacing between the maker's levels
 * @param lot the quantity tick
 */
record BotCommands(String symbol, BigDecimal spacing, BigDecimal lot) {
    String spot() {
        return symbol + "/USDT";
    }

    String perpetual() {
        return spot() + " PERP";
    }

    String relay(BigDecimal price) {
        return """
                {"op":"relay_price","sender":"feeder","base":"%s","quote":"USDT","price":"%s"}""".formatted(symbol, price);
    }

    /** Replaces the maker's orders by so many levels on each side of the price, whose sizes in lots are given by level from 1. */
    String requote(BigDecimal price, int levels, IntUnaryOperator lots) {
        return """
                {"op":"batch_update_orders","subaccount":"maker/0",
                 "spot_markets_to_cancel_all":["%s"],"derivative_markets_to_cancel_all":["%s"],
                 "spot_orders_to_create":[%s],"derivative_orders_to_create":[%s]}""".formatted(
                spot(), perpetual(), quotes(spot(), price, levels, lots), quotes(perpetual(), price, levels, lots));
    }

    /** An order of which nothing rests. In the perpetual, its margin is its notional over the leverage. */
    String take(String account, String market, String side, BigDecimal limit, int lots, int leverage) {
        return """
                {"op":"create_%s_limit_order","subaccount":"%s/0","time_in_force":"ioc",%s}""".formatted(
                        market.equals(spot()) ? "spot" : "derivative",
                        account,
                        orderFields(market, side, limit, lots, leverage));
    }

    private String quotes(String market, BigDecimal price, int levels, IntUnaryOperator lots) {
        StringJoiner orders = new StringJoiner(",");
        for (int level = 1; level <= levels; level++) {
            BigDecimal distance = spacing.multiply(BigDecimal.valueOf(level));
            orders.add(postOnly(orderFields(market, "buy", price.subtract(distance), lots.applyAsInt(level), 1)));
            orders.add(postOnly(orderFields(market, "sell", price.add(distance), lots.applyAsInt(level), 1)));
        }
        return orders.toString();
    }

    private static String postOnly(String fields) {
        return "{\"type\":\"post_only\"," + fields + "}";
    }

    private String orderFields(String market, String side, BigDecimal limit, int lots, int leverage) {
        BigDecimal quantity = lot.multiply(BigDecimal.valueOf(lots));
        String fields = "\"market\":\"%s\",\"side\":\"%s\",\"price\":\"%s\",\"quantity\":\"%s\""
                .formatted(market, side, limit, quantity);
        BigDecimal margin = quantity.multiply(limit).divide(BigDecimal.valueOf(leverage), RoundingMode.UP);
        return market.equals(spot()) ? fields : fields + ",\"margin\":\"" + margin + "\"";
    }
}
