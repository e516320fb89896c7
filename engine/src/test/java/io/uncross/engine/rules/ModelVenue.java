package io.uncross.engine.rules;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** What the {@link LiquidationModel} reads of a {@code state}, as plain decimals that it then changes. All is in usdt. */
final class ModelVenue {
    static final class Position {
        final String subaccount;
        final Market market;
        final int direction;
        BigDecimal quantity = BigDecimal.ZERO;
        BigDecimal entry = BigDecimal.ZERO;

        /** With funding applied. */
        BigDecimal margin = BigDecimal.ZERO;

        Position(String subaccount, Market market, int direction) {
            this.subaccount = subaccount;
            this.market = market;
            this.direction = direction;
        }

        String name() {
            return subaccount + " " + market.ticker;
        }

        BigDecimal signed(BigDecimal amount) {
            return direction > 0 ? amount : amount.negate();
        }

        BigDecimal equityAt(BigDecimal price) {
            return margin.add(signed(price.subtract(entry).multiply(quantity)));
        }

        BigDecimal maintenance() {
            return market.number("maintenance_margin_ratio")
                    .multiply(market.mark())
                    .multiply(quantity);
        }
    }

    static final class Market {
        final String ticker;
        final JsonNode fields;
        BigDecimal fund;
        boolean isActive;

        Market(String ticker, JsonNode fields, BigDecimal fund) {
            this.ticker = ticker;
            this.fields = fields;
            this.fund = fund;
            isActive = fields.path("status").asText().equals("active");
        }

        BigDecimal number(String field) {
            return decimal(fields.path(field));
        }

        BigDecimal mark() {
            return number("mark_price");
        }

        boolean is(String flag) {
            return fields.path(flag).asBoolean();
        }
    }

    static final class Order {
        final String subaccount;
        final String ticker;
        final JsonNode fields;
        final BigDecimal price;
        BigDecimal unfilled;
        BigDecimal hold;

        Order(String subaccount, JsonNode fields) {
            this.subaccount = subaccount;
            this.fields = fields;
            ticker = fields.path("market").asText();
            price = decimal(fields.path("price"));
            unfilled = decimal(fields.path("unfilled"));
            hold = decimal(fields.path("hold"));
        }

        boolean has(String field, String value) {
            return fields.path(field).asText().equals(value);
        }
    }

    /** The derivative markets, whose tickers sort in launch order. */
    final Map<String, Market> markets = new TreeMap<>();

    final List<Position> positions = new ArrayList<>();
    final List<Order> orders = new ArrayList<>();
    final Map<String, BigDecimal> available = new TreeMap<>();
    final JsonNode state;

    ModelVenue(JsonNode state) {
        this.state = state;
        for (var fund : state.path("insurance").properties()) {
            String ticker = fund.getKey();
            markets.put(
                    ticker,
                    new Market(
                            ticker,
                            state.path("markets").path(ticker),
                            decimal(fund.getValue().path("balance"))));
        }
        for (var balances : state.path("balances").properties()) {
            available.put(
                    balances.getKey(), decimal(balances.getValue().path("usdt").path("available")));
        }
        for (var own : state.path("orders").properties()) {
            own.getValue().forEach(order -> orders.add(new Order(own.getKey(), order)));
        }
        for (var own : state.path("positions").properties()) {
            own.getValue().properties().forEach(held -> addPosition(own.getKey(), held.getKey(), held.getValue()));
        }
    }

    static BigDecimal decimal(JsonNode number) {
        return new BigDecimal(number.asText("0"));
    }

    boolean isCross(String subaccount) {
        return state.path("margin_modes").has(subaccount);
    }

    List<Position> positionsOf(String subaccount) {
        return positions.stream()
                .filter(position -> position.subaccount.equals(subaccount))
                .toList();
    }

    BigDecimal availableTo(String subaccount) {
        return available.getOrDefault(subaccount, BigDecimal.ZERO);
    }

    void pay(String subaccount, BigDecimal amount) {
        available.merge(subaccount, amount, BigDecimal::add);
    }

    void cancel(Predicate<Order> which) {
        orders.stream().filter(which).forEach(order -> pay(order.subaccount, order.hold));
        orders.removeIf(which);
    }

    /** Each number that is compared, by name. */
    Map<String, BigDecimal> figures() {
        Map<String, BigDecimal> figures = new TreeMap<>();
        available.forEach((subaccount, amount) -> figures.put("available to " + subaccount, amount));
        for (Market market : markets.values()) {
            figures.put("fund of " + market.ticker, market.fund);
            figures.put("activity of " + market.ticker, market.isActive ? BigDecimal.ONE : BigDecimal.ZERO);
        }
        for (Position position : positions) {
            figures.put("quantity of " + position.name(), position.signed(position.quantity));
            figures.put("entry of " + position.name(), position.entry);
            figures.put("margin of " + position.name(), position.margin);
        }
        orders.forEach(order -> figures.put("order " + order.fields.path("order_id"), order.unfilled));
        return figures;
    }

    private void addPosition(String subaccount, String ticker, JsonNode fields) {
        Position position = new Position(
                subaccount, markets.get(ticker), fields.path("side").asText().equals("long") ? 1 : -1);
        position.quantity = decimal(fields.path("quantity"));
        position.entry = decimal(fields.path("entry_price"));
        position.margin = decimal(fields.path("margin")).subtract(decimal(fields.path("funding_owed")));
        positions.add(position);
    }
}
