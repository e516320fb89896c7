package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_POSITION;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_TRIGGER_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.MARKET_ORDER_EXISTS;
import static io.uncross.protocol.sbe.ErrorCode.NO_MARGIN_LOCKED;
import static io.uncross.protocol.sbe.ErrorCode.NO_POSITION;
import static io.uncross.protocol.sbe.ErrorCode.PAST_BANKRUPTCY_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.TOO_MANY_ORDERS;
import static io.uncross.protocol.sbe.ErrorCode.WRONG_REDUCE_ONLY_SIDE;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.events.Refusal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.orders.OrderRequest;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderStage;
import org.jspecify.annotations.Nullable;

/** The checks that only derivative orders take. Each returns false, with the reason noted, to refuse. */
final class OrderChecks {
    private final Core core;
    private final Refusal refusal;
    private final ReduceOnly reduceOnly;
    private final MarginTests tests = new MarginTests();
    private final Position funded = new Position();
    private final Exact scratch = new Exact();

    OrderChecks(Core core, ReduceOnly reduceOnly) {
        this.core = core;
        this.reduceOnly = reduceOnly;
        refusal = core.refusal;
    }

    boolean hasGoodMargin(OrderRequest request) {
        if (request.reduceOnly == OptionalBool.TRUE) {
            return true;
        }
        if (request.reduceOnly == OptionalBool.UNRECOGNISED) {
            return refusal.because(INVALID_COMMAND, "reduce_only", "must be true or false");
        }
        if (!request.margin.isPresent()) {
            return refusal.because(INSUFFICIENT_MARGIN, "margin", "must be given, unless the order is reduce_only");
        }
        if (request.margin.isNegative()) {
            return refusal.because(INSUFFICIENT_MARGIN, "margin", "must not be negative");
        }
        Market market = core.markets.find(request.marketId);
        if (market == null) {
            return true;
        }
        long margin = request.margin.into(scratch, market.quote.decimals).ceil();
        return (request.margin.hasFewPlaces() && margin <= Limits.EXPOSURE)
                || refusal.because(
                        INVALID_MARGIN,
                        "margin",
                        "must have at most 18 digits and 18 places, and be at most",
                        Limits.EXPOSURE,
                        market.quote.decimals);
    }

    /** The mark price is strictly on the side of the trigger where a conditional order waits. */
    boolean isWaiting(DerivativeOrder order) {
        DerivativeMarket market = order.owner().contract();
        long trigger = order.triggerPrice(scratch);
        if (scratch.isSaturated()) {
            return refusal.because(
                    INVALID_TRIGGER_PRICE,
                    "trigger_price",
                    "must fit the market's numbers, which go up to",
                    Limits.SUPPLY,
                    market.priceDecimals);
        }
        return order.waitsForRise()
                ? market.mark < trigger
                        || refusal.because(
                                INVALID_TRIGGER_PRICE,
                                "trigger_price",
                                "must be above the mark price",
                                market.mark,
                                market.priceDecimals)
                : market.mark > trigger
                        || refusal.because(
                                INVALID_TRIGGER_PRICE,
                                "trigger_price",
                                "must be below the mark price",
                                market.mark,
                                market.priceDecimals);
    }

    /** A seat has one market order at a time; under {@code exclusive_market_orders}, none beside a new limit order. */
    boolean hasNoRivalOrder(DerivativeOrder order, boolean mayBeExclusive) {
        DerivativeSeat seat = order.owner();
        boolean exclusive = mayBeExclusive && core.parameters.isOn(Parameter.EXCLUSIVE_MARKET_ORDERS);
        if (seat.hasMarketOrder && (order.isMarket || exclusive)) {
            return refusal.because(
                    MARKET_ORDER_EXISTS, "subaccount", "must have no market order waiting in this market");
        }
        for (Order own = exclusive && order.isMarket ? seat.firstOrder() : null; own != null; own = own.nextOwn()) {
            if (own.stage == OrderStage.NEW) {
                return refusal.because(
                        MARKET_ORDER_EXISTS, "subaccount", "must have no new limit order in this market");
            }
        }
        return true;
    }

    boolean isWithinMarketLimits(DerivativeOrder order, Exact notional) {
        DerivativeMarket market = order.owner().contract();
        if (market.isBinary() && order.price >= market.one) {
            return refusal.because(INVALID_PRICE, "price", "of a binary option must be below 1");
        }
        boolean opens = !order.isReduceOnly() && !order.owner().position.isAgainst(order.isBuy);
        long quantity = order.quantity + (opens ? market.openInterest : 0);
        return (notional.floor() <= Limits.EXPOSURE
                        && order.quantity <= Limits.GROWN_EXPOSURE
                        && (order.isReduceOnly() || market.isWithinLimits(quantity)))
                || refusal.because(
                        LIMIT_EXCEEDED,
                        "quantity",
                        "must keep the order's notional, and the market's open interest at the mark price, within",
                        Limits.EXPOSURE,
                        market.quote.decimals);
    }

    boolean hasPlaceOnItsSide(DerivativeOrder order, OrderRequest request) {
        long cap = core.parameters.get(Parameter.MAX_DERIVATIVE_ORDER_SIDE_COUNT);
        int others = order.owner().side(order.isBuy).orders - (request.replaced == null ? 0 : 1);
        return order.stage == OrderStage.MARKET
                || others < cap
                || refusal.because(
                        TOO_MANY_ORDERS,
                        "subaccount",
                        "must have fewer orders on this side of the market than",
                        cap,
                        0);
    }

    boolean suitsThePosition(DerivativeOrder order, long feeRate) {
        if (order.stage == OrderStage.CONDITIONAL) {
            return suitsTheWaitingOrders(order);
        }
        DerivativeMarket market = order.owner().contract();
        Position position = order.owner().position;
        if (position.isAgainst(order.isBuy)) {
            return market.isBinary()
                    || tests.passesCloseTest(order, market.applyFunding(funded.copy(position)), order.quantity, feeRate)
                    || refusal.because(
                            PAST_BANKRUPTCY_PRICE,
                            "price",
                            "must be one at which the whole position could close and pay its fee");
        }
        if (!order.isReduceOnly()) {
            return true;
        }
        return position.isOpen()
                ? refusal.because(WRONG_REDUCE_ONLY_SIDE, "side", "of a reduce-only order must be against the position")
                : refusal.because(NO_POSITION, "subaccount", "must have a position for a reduce-only order to reduce");
    }

    /** Also cuts the margin of a binary option's order down to what it needs. */
    boolean hasEnoughMargin(DerivativeOrder order, Exact notional) {
        if (order.isReduceOnly()) {
            return true;
        }
        DerivativeMarket market = order.owner().contract();
        long least = tests.initialMargin(order, notional);
        if (order.margin < least) {
            return refusal.because(
                    INSUFFICIENT_MARGIN,
                    "margin",
                    "must be at least the order's initial margin",
                    least,
                    market.quote.decimals);
        }
        if (market.isBinary()) {
            order.setMargin(least);
            return true;
        }
        long mark = order.stage == OrderStage.CONDITIONAL ? order.triggerPrice(scratch) : market.mark;
        // An order that would open with a profit passes the mark test by its initial margin alone.
        return (order.isBuy ? order.price <= mark : order.price >= mark)
                || tests.passesMarkTest(order, mark)
                || refusal.because(
                        INSUFFICIENT_MARGIN,
                        "margin",
                        "must also meet the initial margin ratio with the order valued at",
                        mark,
                        market.priceDecimals);
    }

    /** Cuts a reduce-only order down to the room that it has, and finds the orders that any order displaces. */
    boolean makeRoom(DerivativeOrder order, @Nullable Order replaced) {
        boolean mustFit = order.isReduceOnly() && order.stage != OrderStage.CONDITIONAL;
        boolean strict = mustFit && core.parameters.isOn(Parameter.STRICT_REDUCE_ONLY);
        if (mustFit) {
            long room = reduceOnly.roomFor(order, replaced);
            if (strict && order.isMarket) {
                room = Math.min(room, reduceOnly.roomBesideReduceOnly(order));
            }
            if (room <= 0 || (strict && room < order.quantity)) {
                return refusal.because(
                        INSUFFICIENT_POSITION,
                        "quantity",
                        "must fit in what the subaccount's other orders leave of the position",
                        Math.max(0, room),
                        order.market().quantityDecimals);
            }
            order.quantity = Math.min(order.quantity, room);
            order.unfilled = order.quantity;
        }
        return reduceOnly.findDisplaced(order, replaced).isEmpty()
                || !strict
                || refusal.because(
                        INSUFFICIENT_POSITION,
                        "quantity",
                        "must leave room for the subaccount's other reduce-only orders");
    }

    private boolean suitsTheWaitingOrders(DerivativeOrder order) {
        DerivativeSeat seat = order.owner();
        for (Order own = order.isMarket ? seat.firstOrder() : null; own != null; own = own.nextOwn()) {
            DerivativeOrder other = DerivativeOrder.of(own);
            if (other.stage == OrderStage.CONDITIONAL
                    && other.isMarket
                    && other.waitsForRise() == order.waitsForRise()) {
                return refusal.because(
                        MARKET_ORDER_EXISTS,
                        "subaccount",
                        "must have no conditional market order that waits for the same direction");
            }
        }
        return !order.isReduceOnly()
                || seat.isBacked()
                || refusal.because(
                        NO_MARGIN_LOCKED,
                        "subaccount",
                        "must have a position or an order with margin for a reduce-only conditional order");
    }
}
