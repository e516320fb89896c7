package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.BELOW_MIN_NOTIONAL;
import static io.uncross.protocol.sbe.ErrorCode.DUPLICATE_CID;
import static io.uncross.protocol.sbe.ErrorCode.EXCHANGE_DISABLED;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRATION_BLOCK;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_QUANTITY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_TRIGGER_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ACCOUNT;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_ORDER;
import static io.uncross.protocol.sbe.ErrorCode.WORST_PRICE_NOT_REACHED;
import static io.uncross.protocol.sbe.ErrorCode.WOULD_CROSS;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.Subaccount;
import io.uncross.engine.book.Book;
import io.uncross.engine.book.CidCarrier;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Seat;
import io.uncross.engine.events.Refusal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.RuleChange;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import org.jspecify.annotations.Nullable;

/**
 * Takes the orders of one family of markets: spot, derivatives or binary options. The checks that they share are here;
 * each desk runs them in the order that its rules give. A check returns false, with the reason noted, to refuse.
 */
public abstract class Desk {
    protected final Core core;
    protected final Refusal refusal;

    private final Parameter enabled;
    private final Parameter atomicMultiplier;
    private final Exact scratch = new Exact();

    protected Desk(Core core, Parameter enabled, Parameter atomicMultiplier) {
        this.core = core;
        this.enabled = enabled;
        this.atomicMultiplier = atomicMultiplier;
        refusal = core.refusal;
    }

    /** Whether this desk takes orders for that market. */
    public abstract boolean trades(Market market);

    /** The checks that read no state. */
    public abstract boolean hasGoodForm(OrderRequest request);

    /** Runs the other checks on a request of good form, and places the order if it passes. */
    public abstract boolean place(OrderRequest request);

    /**
     * Cancels a limit order and places it again with the request's price, quantity and margin, which are all that is
     * set of it. The new order takes every check as if the old one were gone.
     */
    protected abstract boolean replace(Order old, OrderRequest request);

    public final boolean namesOpenAccounts(OrderRequest request) {
        return isOpen(request.account, "subaccount") && isOpen(request.feeRecipient, "fee_recipient");
    }

    final boolean isOpen(int account, String field) {
        return core.accounts.isOpen(account) || refusal.because(UNKNOWN_ACCOUNT, field, Accounts.NOT_OPEN);
    }

    public final boolean isEnabled() {
        return core.parameters.isOn(enabled)
                || refusal.because(EXCHANGE_DISABLED, "op", "needs this kind of trading to be enabled");
    }

    /** The market of this id, in any status, if it is this desk's. */
    public final @Nullable Market market(int id) {
        Market market = core.markets.find(id);
        if (market == null || !trades(market)) {
            refusal.because(UNKNOWN_MARKET, "market", "must be a market of the kind that this op is for");
            return null;
        }
        return market;
    }

    public final @Nullable Market activeMarket(int id) {
        Market market = market(id);
        return market != null && isActive(market) ? market : null;
    }

    protected final boolean isActive(Market market) {
        return market.isActive() || refusal.because(UNKNOWN_MARKET, "market", "must be active");
    }

    /** The fee rate of an order at this stage, with no discount. An atomic order's is at most 1. */
    public final long feeRate(Market market, OrderStage stage, OrderType type) {
        if (stage == OrderStage.RESTING) {
            return market.makerRate;
        }
        if (stage == OrderStage.MARKET && type == OrderType.ATOMIC) {
            long multiplier = core.parameters.get(atomicMultiplier);
            return Math.min(
                    Rates.ONE,
                    scratch.setProduct(market.takerRate, multiplier, -Rates.MULTIPLIER_PLACES)
                            .ceil());
        }
        return market.takerRate;
    }

    public final long feeRate(Order order) {
        return feeRate(order.market(), order.stage, order.type);
    }

    final boolean hasGoodForm(CancelRequest request) {
        if (!isOwner(request.sender, request.account) || !hasGoodCid(request)) {
            return false;
        }
        if (request.orderId == CancelRequest.MALFORMED_HASH) {
            return refusal.because(INVALID_COMMAND, "order_hash", "must be 0x and 64 hex digits");
        }
        return request.hasCid()
                || request.orderId != 0
                || refusal.because(INVALID_COMMAND, "cid", "or order_hash must name the order");
    }

    /** The order that a request of good form names, if it can be cancelled. */
    final @Nullable Order find(CancelRequest request) {
        Market market = isEnabled() ? market(request.marketId) : null;
        if (market == null) {
            return null;
        }
        long key = Subaccount.key(request.account, request.number);
        Order order = request.hasCid() ? core.orders.withCid(key, request) : core.orders.withId(request.orderId);
        if (order == null
                || order.market() != market
                || order.seat.subaccountKey != key
                || order.stage == OrderStage.MARKET) {
            refusal.because(
                    UNKNOWN_ORDER,
                    request.hasCid() ? "cid" : "order_hash",
                    "must name a live limit order of this subaccount in this market");
            return null;
        }
        return order;
    }

    protected final boolean hasGoodTrigger(OrderRequest request) {
        Figure trigger = request.triggerPrice;
        if (!trigger.isPositive()) {
            return !(request.isConditional() || trigger.isNegative())
                    || refusal.because(INVALID_TRIGGER_PRICE, "trigger_price", "must be above 0");
        }
        if (!request.isConditional() && core.rules.has(RuleChange.STRAY_TRIGGER_PRICE_IS_REFUSED)) {
            return refusal.because(
                    INVALID_TRIGGER_PRICE,
                    "trigger_price",
                    "must be left out of an order that is not a stop or a take_profit");
        }
        return (trigger.hasFewPlaces() && !trigger.into(scratch, 0).isSaturated())
                || refusal.because(INVALID_TRIGGER_PRICE, "trigger_price", "must have at most 18 digits and 18 places");
    }

    protected final boolean hasGoodBasics(OrderRequest request) {
        return isOwner(request.sender, request.account) && hasGoodCid(request) && isAboveZero(request);
    }

    protected final boolean isAboveZero(OrderRequest request) {
        if (!request.quantity.isPositive()) {
            return refusal.because(INVALID_QUANTITY, "quantity", "must be above 0");
        }
        return request.price.isPositive() || refusal.because(INVALID_PRICE, "price", "must be above 0");
    }

    /**
     * The seat that a request is for. A subaccount that is not in use has no money and no position, so the operator's
     * seat, which never has either, stands in for it and fails the same checks.
     */
    protected final Seat seatFor(OrderRequest request, Market market) {
        Seat seat = request.replaced != null ? request.replaced.seat : market.findSeat(request.account, request.number);
        if (seat != null) {
            return seat;
        }
        Subaccount subaccount = core.accounts.findSubaccount(request.account, request.number);
        return market.seatOf(subaccount != null ? subaccount : core.accounts.get(Templates.OPERATOR).defaultSubaccount);
    }

    /** Takes an order from the pool and fills in the request. Nothing knows of it until it is opened. */
    protected final Order draft(OrderRequest request, Seat seat, OrderStage stage) {
        Market market = seat.market;
        Order order = market.takeOrder();
        order.id = Long.MAX_VALUE;
        order.sitAt(seat, request.isBuy);
        order.feeRecipient = core.accounts.get(request.feeRecipient);
        order.type = request.type;
        order.stage = stage;

        order.price = request.price.scaled(market.priceDecimals);
        order.quantity = request.quantity.scaled(market.quantityDecimals);
        order.unfilled = order.quantity;
        order.hold = 0;
        order.expirationBlock = request.expirationBlock;
        order.triggerMantissa = request.triggerPrice.isPositive() ? request.triggerPrice.mantissa() : 0;
        order.triggerExponent = (byte) (request.triggerPrice.isPositive() ? request.triggerPrice.exponent() : 0);
        order.matched = 0;
        order.reached = false;
        order.dropped = false;
        order.copyCid(request);
        return order;
    }

    protected static OrderStage stageOf(OrderRequest request) {
        if (request.isConditional()) {
            return OrderStage.CONDITIONAL;
        }
        return request.isMarket ? OrderStage.MARKET : request.isPostOnly() ? OrderStage.RESTING : OrderStage.NEW;
    }

    /** The price and the quantity are the request's, in the market's scale. */
    protected final boolean isOnTicks(Market market, long price, long quantity, OrderRequest request) {
        return isOnTick(price, request.price, market.priceTick, market.priceDecimals, INVALID_PRICE, "price")
                && isOnTick(
                        quantity,
                        request.quantity,
                        market.quantityTick,
                        market.quantityDecimals,
                        INVALID_QUANTITY,
                        "quantity");
    }

    protected final boolean meetsMinimum(Exact notional, Market market) {
        Decimal least = market.terms().minNotional();
        return !notional.isBelow(market.minNotional)
                || refusal.because(
                        BELOW_MIN_NOTIONAL,
                        "quantity",
                        "times the price must be at least the market's min_notional",
                        least.mantissa(),
                        -least.exponent());
    }

    protected final boolean hasGoodExpiration(OrderRequest request) {
        if (request.expirationBlock == 0) {
            return true;
        }
        if (request.isMarket) {
            return refusal.because(INVALID_EXPIRATION_BLOCK, "expiration_block", "must be left out of a market order");
        }
        long height = core.block.height();
        return request.expirationBlock > height
                || refusal.because(
                        INVALID_EXPIRATION_BLOCK,
                        "expiration_block",
                        "must be above the height of this block",
                        height,
                        0);
    }

    protected final boolean wouldRest(Market market, boolean buy, long price) {
        return !market.book.isReachedBy(buy, price)
                || refusal.because(
                        WOULD_CROSS,
                        "price",
                        "of a post-only order must not reach the best price of the other side",
                        market.book.bestPrice(!buy),
                        market.priceDecimals);
    }

    protected final boolean wouldTrade(Market market, boolean buy, long price) {
        long facing = market.book.bestPrice(!buy);
        return market.book.isReachedBy(buy, price)
                || refusal.because(
                        WORST_PRICE_NOT_REACHED,
                        "price",
                        "of a market order must reach the best resting price of the other side",
                        facing == Book.NO_PRICE ? Decimals.ABSENT : facing,
                        market.priceDecimals);
    }

    protected final boolean isCidFree(OrderRequest request) {
        return request.replaced != null
                || core.orders.withCid(Subaccount.key(request.account, request.number), request) == null
                || refusal.because(DUPLICATE_CID, "cid", "must not be that of a live order of this subaccount");
    }

    protected final boolean mayBeAtomic(OrderRequest request) {
        return !request.isAtomic()
                || core.parameters.isOn(Parameter.ATOMIC_MARKET_ORDER_ACCESS_LEVEL)
                || refusal.because(
                        UNAUTHORIZED, "type", "may not be atomic while atomic_market_order_access_level is Nobody");
    }

    /** What an order that is being replaced holds now counts as available. */
    protected final boolean canHold(Balance balance, long hold, @Nullable Order replaced) {
        long available = balance.available() + (replaced == null ? 0 : replaced.hold);
        return hold <= available
                || refusal.because(
                        INSUFFICIENT_FUNDS,
                        "quantity",
                        "must need a hold of no more than the subaccount has available",
                        available,
                        balance.denom.decimals);
    }

    protected final boolean isWithinAccountLimits(Seat seat, @Nullable Order replaced) {
        long limit = core.parameters.get(Parameter.MAX_LIVE_ORDERS_PER_ACCOUNT);
        if (replaced == null && seat.account().liveOrders >= limit) {
            return refusal.because(
                    LIMIT_EXCEEDED,
                    "subaccount",
                    "must belong to an account with fewer live orders than max_live_orders_per_account",
                    limit,
                    0);
        }
        return seat.subaccount.hasNonceLeft()
                || refusal.because(LIMIT_EXCEEDED, "subaccount", "must have placed fewer orders than", Limits.NONCE, 0);
    }

    private boolean isOnTick(long value, Figure sent, long tick, int places, ErrorCode error, String field) {
        if (value > 0 && value <= Limits.SUPPLY && value % tick == 0) {
            return true;
        }
        return sent.into(scratch, places).isSaturated()
                ? refusal.because(
                        error,
                        field,
                        "must have at most 18 digits, and fit the market's numbers, which go up to",
                        Limits.SUPPLY,
                        places)
                : refusal.because(error, field, "must be a multiple of the market's tick", tick, places);
    }

    private boolean isOwner(int sender, int account) {
        return sender == account || refusal.because(UNAUTHORIZED, "subaccount", "must belong to the sender");
    }

    private boolean hasGoodCid(CidCarrier request) {
        return !request.isCidTooLong() || refusal.because(INVALID_COMMAND, "cid", "must have at most 36 bytes");
    }
}
