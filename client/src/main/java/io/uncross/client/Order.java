package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.Side;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An order to place: a limit order from subaccount 0, unless a method here says otherwise. Each gives a new copy. */
public final class Order {
    final String market;
    final Side side;
    final BigDecimal quantity;
    final BigDecimal price;
    final long subaccount;
    final boolean atMarket;
    final @Nullable String cid;
    final @Nullable OrderType type;
    final @Nullable BigDecimal triggerPrice;
    final @Nullable BigDecimal margin;
    final boolean reduceOnly;
    final @Nullable String feeRecipient;
    final @Nullable Long expirationBlock;

    /** The optional fields of an order that is being made. Null is a field that was not given. */
    private static final class Options {
        long subaccount;
        boolean atMarket;

        @Nullable
        String cid;

        @Nullable
        OrderType type;

        @Nullable
        BigDecimal triggerPrice;

        @Nullable
        BigDecimal margin;

        boolean reduceOnly;

        @Nullable
        String feeRecipient;

        @Nullable
        Long expirationBlock;
    }

    private Order(String market, Side side, BigDecimal quantity, BigDecimal price, Options options) {
        this.market = requireNonNull(market);
        this.side = side;
        this.quantity = requireNonNull(quantity);
        this.price = requireNonNull(price);
        subaccount = options.subaccount;
        atMarket = options.atMarket;
        cid = options.cid;
        type = options.type;
        triggerPrice = options.triggerPrice;
        margin = options.margin;
        reduceOnly = options.reduceOnly;
        feeRecipient = options.feeRecipient;
        expirationBlock = options.expirationBlock;
    }

    public static Order buy(String market, BigDecimal quantity, BigDecimal price) {
        return new Order(market, Side.BUY, quantity, price, new Options());
    }

    public static Order sell(String market, BigDecimal quantity, BigDecimal price) {
        return new Order(market, Side.SELL, quantity, price, new Options());
    }

    public Order subaccount(long number) {
        return with(options -> options.subaccount = number);
    }

    /** Makes it a market order, whose price is its worst price. */
    public Order atMarket() {
        return with(options -> options.atMarket = true);
    }

    public Order cid(String cid) {
        return with(options -> options.cid = requireNonNull(cid));
    }

    public Order type(OrderType type) {
        return with(options -> options.type = requireNonNull(type));
    }

    /** For a stop or a take-profit order. */
    public Order triggerPrice(BigDecimal price) {
        return with(options -> options.triggerPrice = requireNonNull(price));
    }

    /** For a derivative order. */
    public Order margin(BigDecimal margin) {
        return with(options -> options.margin = requireNonNull(margin));
    }

    /** For a derivative order, in place of a margin. */
    public Order reduceOnly() {
        return with(options -> options.reduceOnly = true);
    }

    public Order feeRecipient(String account) {
        return with(options -> options.feeRecipient = requireNonNull(account));
    }

    public Order expirationBlock(long height) {
        return with(options -> options.expirationBlock = height);
    }

    private Order with(Consumer<Options> change) {
        Options options = new Options();
        options.subaccount = subaccount;
        options.atMarket = atMarket;
        options.cid = cid;
        options.type = type;
        options.triggerPrice = triggerPrice;
        options.margin = margin;
        options.reduceOnly = reduceOnly;
        options.feeRecipient = feeRecipient;
        options.expirationBlock = expirationBlock;
        change.accept(options);
        return new Order(market, side, quantity, price, options);
    }
}
