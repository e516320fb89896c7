package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.Side;
import io.uncross.protocol.sbe.TimeInForce;
import java.math.BigDecimal;
import java.time.Instant;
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
    final @Nullable TimeInForce timeInForce;
    final @Nullable Instant expiresAt;
    final @Nullable SelfTrade selfTrade;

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

        @Nullable
        TimeInForce timeInForce;

        @Nullable
        Instant expiresAt;

        @Nullable
        SelfTrade selfTrade;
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
        timeInForce = options.timeInForce;
        expiresAt = options.expiresAt;
        selfTrade = options.selfTrade;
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

    /** It only ever rests, and is refused if it would cross the book. */
    public Order postOnly() {
        return type(OrderType.POST_ONLY);
    }

    /** A conditional order: a buy waits until the mark price has risen to the trigger, and a sell until it has fallen to it. */
    public Order stop(BigDecimal triggerPrice) {
        return type(OrderType.STOP).triggerPrice(triggerPrice);
    }

    /** A conditional order: a sell waits until the mark price has risen to the trigger, and a buy until it has fallen to it. */
    public Order takeProfit(BigDecimal triggerPrice) {
        return type(OrderType.TAKE_PROFIT).triggerPrice(triggerPrice);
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

    /** With {@code IOC} or {@code FOK}, a limit order takes part in one auction and never rests. */
    public Order timeInForce(TimeInForce timeInForce) {
        boolean isDefault = requireNonNull(timeInForce) == TimeInForce.GTC || timeInForce == TimeInForce.NONE;
        return with(options -> options.timeInForce = isDefault ? null : timeInForce);
    }

    /** The first block of that second, or a later one, cancels it. */
    public Order expiresAt(Instant time) {
        return with(options -> options.expiresAt = requireNonNull(time));
    }

    /** Says which order is cancelled when this one would trade with another of the account. */
    public Order selfTrade(SelfTrade mode) {
        boolean isDefault = requireNonNull(mode) == SelfTrade.ALLOW || mode == SelfTrade.NONE;
        return with(options -> options.selfTrade = isDefault ? null : mode);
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
        options.timeInForce = timeInForce;
        options.expiresAt = expiresAt;
        options.selfTrade = selfTrade;
        change.accept(options);
        return new Order(market, side, quantity, price, options);
    }
}
