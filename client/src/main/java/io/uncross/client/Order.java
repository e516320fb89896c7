package io.uncross.client;

import io.uncross.protocol.sbe.OrderType;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** An order to place: a limit order from subaccount 0, unless a method here says otherwise. Each gives a new copy. */
public final class Order {
    final String market;
    final long subaccount;
    final boolean atMarket;
    final Map<String, String> fields;

    private Order(String market, long subaccount, boolean atMarket, Map<String, String> fields) {
        this.market = market;
        this.subaccount = subaccount;
        this.atMarket = atMarket;
        this.fields = fields;
    }

    public static Order buy(String market, BigDecimal quantity, BigDecimal price) {
        return of(market, "buy", quantity, price);
    }

    public static Order sell(String market, BigDecimal quantity, BigDecimal price) {
        return of(market, "sell", quantity, price);
    }

    public Order subaccount(long number) {
        return new Order(market, number, atMarket, fields);
    }

    /** Makes it a market order, whose price is its worst price. */
    public Order atMarket() {
        return new Order(market, subaccount, true, fields);
    }

    public Order cid(String cid) {
        return with("cid", cid);
    }

    public Order type(OrderType type) {
        return with("type", type.name().toLowerCase(Locale.ROOT));
    }

    /** For a stop or a take-profit order. */
    public Order triggerPrice(BigDecimal price) {
        return with("trigger_price", price.toString());
    }

    /** For a derivative order. */
    public Order margin(BigDecimal margin) {
        return with("margin", margin.toString());
    }

    /** For a derivative order, in place of a margin. */
    public Order reduceOnly() {
        return with("reduce_only", "true");
    }

    public Order feeRecipient(String account) {
        return with("fee_recipient", account);
    }

    public Order expirationBlock(long height) {
        return with("expiration_block", Long.toString(height));
    }

    private static Order of(String market, String side, BigDecimal quantity, BigDecimal price) {
        return new Order(
                market,
                0,
                false,
                Map.of("market", market, "side", side, "quantity", quantity.toString(), "price", price.toString()));
    }

    private Order with(String field, String value) {
        Map<String, String> more = new HashMap<>(fields);
        more.put(field, value);
        return new Order(market, subaccount, atMarket, more);
    }
}
