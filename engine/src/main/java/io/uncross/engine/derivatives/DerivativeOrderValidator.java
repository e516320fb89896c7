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
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;
import static io.uncross.protocol.sbe.ErrorCode.WRONG_REDUCE_ONLY_SIDE;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderStage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checks that only derivative orders take. */
public final class DerivativeOrderValidator {
    private final MarketRegistry markets;
    private final Parameters parameters;
    private final Refusal refusal;
    private final CurrentBlock block;
    private final Rules rules;
    private final CrossPools pools;

    private final MarginCalculator margins = new MarginCalculator();
    private final DerivativePosition funded = new DerivativePosition();
    private final FixedPoint scratch = new FixedPoint();

    public DerivativeOrderValidator(
            MarketRegistry markets,
            Parameters parameters,
            Refusal refusal,
            CurrentBlock block,
            Rules rules,
            CrossPools pools) {
        this.pools = pools;
        this.markets = markets;
        this.parameters = parameters;
        this.refusal = refusal;
        this.block = block;
        this.rules = rules;
    }

    boolean checkMarginForm(OrderRequest request) {
        if (request.reduceOnly() == OptionalBool.TRUE) {
            return true;
        }
        if (request.reduceOnly() == OptionalBool.UNRECOGNISED) {
            return refusal.because(INVALID_COMMAND, "reduce_only", "must be true or false");
        }
        if (!request.margin().isPresent()) {
            return refusal.because(INSUFFICIENT_MARGIN, "margin", "must be given, unless the order is reduce_only");
        }
        if (request.margin().isNegative()) {
            return refusal.because(INSUFFICIENT_MARGIN, "margin", "must not be negative");
        }
        ListedMarket market = markets.find(request.marketId());
        if (market == null) {
            return true;
        }
        long margin = request.margin().into(scratch, market.quote.decimals).ceil();
        return (request.margin().hasFewPlaces() && margin <= NumericLimits.EXPOSURE)
                || refusal.because(
                        INVALID_MARGIN,
                        "margin",
                        "must have at most 18 digits and 18 places, and be at most",
                        NumericLimits.EXPOSURE,
                        market.quote.decimals);
    }

    /** The mark price is strictly on the side of the trigger where a conditional order waits. */
    boolean checkNotTriggered(DerivativeOrder order) {
        DerivativeMarket market = order.market();
        long trigger = order.triggerPrice(scratch);
        if (scratch.isSaturated()) {
            return refusal.because(
                    INVALID_TRIGGER_PRICE,
                    "trigger_price",
                    "must fit the market's numbers, which go up to",
                    NumericLimits.SUPPLY,
                    market.priceDecimals());
        }
        return order.waitsForRise()
                ? market.mark < trigger
                        || refusal.because(
                                INVALID_TRIGGER_PRICE,
                                "trigger_price",
                                "must be above the mark price",
                                market.mark,
                                market.priceDecimals())
                : market.mark > trigger
                        || refusal.because(
                                INVALID_TRIGGER_PRICE,
                                "trigger_price",
                                "must be below the mark price",
                                market.mark,
                                market.priceDecimals());
    }

    /** An account has one market order at a time; under {@code exclusive_market_orders}, none beside a new limit order. */
    boolean checkMarketOrderConflict(DerivativeOrder order, boolean mayBeExclusive) {
        DerivativeAccount account = order.account();
        boolean exclusive = mayBeExclusive && parameters.isOn(Parameter.EXCLUSIVE_MARKET_ORDERS);
        if (account.hasMarketOrder && (order.isMarket || exclusive)) {
            return refusal.because(
                    MARKET_ORDER_EXISTS, "subaccount", "must have no market order waiting in this market");
        }
        for (WorkingOrder own = exclusive && order.isMarket ? account.firstOrder() : null;
                own != null;
                own = own.nextOfAccount()) {
            if (own.stage() == OrderStage.NEW) {
                return refusal.because(
                        MARKET_ORDER_EXISTS, "subaccount", "must have no new limit order in this market");
            }
        }
        return true;
    }

    boolean checkMarketLimits(DerivativeOrder order, FixedPoint notional) {
        DerivativeMarket market = order.market();
        if (market.isBinary() && order.price() >= market.one()) {
            return refusal.because(INVALID_PRICE, "price", "of a binary option must be below 1");
        }
        boolean opens = !order.isReduceOnly() && !order.account().position.isAgainst(order.isBuy());
        long quantity = order.quantity() + (opens ? market.openInterest : 0);
        if (notional.floor() > NumericLimits.EXPOSURE) {
            return refusal.because(
                    LIMIT_EXCEEDED,
                    "quantity",
                    "must keep the order's notional within",
                    NumericLimits.EXPOSURE,
                    market.quote.decimals);
        }
        if (order.quantity() > NumericLimits.GROWN_EXPOSURE) {
            return refusal.because(
                    LIMIT_EXCEEDED,
                    "quantity",
                    "must fit the market's numbers, whose quantities go up to",
                    NumericLimits.GROWN_EXPOSURE,
                    market.quantityDecimals());
        }
        return order.isReduceOnly()
                || market.isWithinLimits(quantity)
                || refusal.because(
                        LIMIT_EXCEEDED,
                        "quantity",
                        "must keep the market's open interest within its limit, which at this mark price is a quantity of",
                        market.mostQuantity(),
                        market.quantityDecimals());
    }

    boolean checkPositionCap(DerivativeOrder order, OrderRequest request) {
        PositionCap cap = order.market().positionCap;
        return cap == null || cap.checkRoom(order, request, scratch, refusal);
    }

    boolean checkOrderCount(DerivativeOrder order, OrderRequest request) {
        long cap = parameters.get(Parameter.MAX_DERIVATIVE_ORDER_SIDE_COUNT);
        int others = order.account().side(order.isBuy()).orders - (request.replaced() == null ? 0 : 1);
        return order.stage() == OrderStage.MARKET
                || others < cap
                || refusal.because(
                        TOO_MANY_ORDERS,
                        "subaccount",
                        "must have fewer orders on this side of the market than",
                        cap,
                        0);
    }

    boolean checkPosition(DerivativeOrder order, @Nullable WorkingOrder replaced, long feeRate) {
        if (order.stage() == OrderStage.CONDITIONAL) {
            return checkOtherConditionals(order);
        }
        DerivativeMarket market = order.market();
        DerivativePosition position = order.account().position;
        PoolMember member = order.account().member;
        if (member != null && position.isAgainst(order.isBuy())) {
            return !order.isReduceOnly() || pools.checks.checkCanClose(member, order, replaced, feeRate);
        }
        if (position.isAgainst(order.isBuy())) {
            return market.isBinary()
                    || margins.passesCloseTest(
                            order,
                            market.owesFunding(position) ? market.applyFunding(funded.copy(position)) : position,
                            order.quantity(),
                            feeRate)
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

    boolean checkMargin(DerivativeOrder order, FixedPoint notional) {
        if (order.isReduceOnly()) {
            return true;
        }
        DerivativeMarket market = order.market();
        long least = margins.initialMargin(order, notional);
        if (order.margin < least) {
            return refusal.because(
                    INSUFFICIENT_MARGIN,
                    "margin",
                    "must be at least the order's initial margin",
                    least,
                    market.quote.decimals);
        }
        if (market.isBinary()) {

            return true;
        }
        long mark = order.stage() == OrderStage.CONDITIONAL ? order.triggerPrice(scratch) : market.mark;
        // An order that would open with a profit passes the mark test by its initial margin alone.
        return (order.isBuy() ? order.price() <= mark : order.price() >= mark)
                || margins.passesMarkTest(order, mark)
                || refusal.because(
                        INSUFFICIENT_MARGIN,
                        "margin",
                        "must also meet the initial margin ratio with the order valued at",
                        mark,
                        market.priceDecimals());
    }

    /** What a vanilla cross order needs in place of a hold. A conditional one counts for nothing until it triggers. */
    boolean checkPoolCovers(PoolMember member, DerivativeOrder order, @Nullable WorkingOrder replaced, long feeRate) {
        return pools.checks.checkMarginBound(order)
                && (order.stage() == OrderStage.CONDITIONAL
                        || pools.checks.checkFree(member, order, replaced, feeRate));
    }

    /** A reduce-only order has some room in the position; under {@code strict_reduce_only}, room for all of it. */
    boolean checkRoom(DerivativeOrder order, long room) {
        return (room > 0 && !(isStrict() && room < order.quantity()))
                || refusal.because(
                        INSUFFICIENT_POSITION,
                        "quantity",
                        "must fit in what the subaccount's other orders leave of the position",
                        Math.max(0, room),
                        order.market().quantityDecimals());
    }

    /** Under {@code strict_reduce_only}, a reduce-only order may displace no other. */
    boolean checkDisplaced(DerivativeOrder order, List<DerivativeOrder> displaced) {
        return displaced.isEmpty()
                || !order.isReduceOnly()
                || !isStrict()
                || refusal.because(
                        INSUFFICIENT_POSITION,
                        "quantity",
                        "must leave room for the subaccount's other reduce-only orders");
    }

    boolean isStrict() {
        return parameters.isOn(Parameter.STRICT_REDUCE_ONLY);
    }

    /** A vanilla order needs fresh prices, and a market that its margin mode allows. A reduce-only one always goes on. */
    boolean checkMayOpen(DerivativeOrder order) {
        DerivativeAccount account = order.account();
        return order.isReduceOnly()
                || ((!account.subaccount.isCross() || pools.admit(account))
                        && DerivativeMarketChecks.checkFresh(order.market(), block.now(), refusal));
    }

    /** A conditional order met the ticks and the minimum when it was placed, and need not meet later ones. */
    boolean isExemptFromTicks(DerivativeOrderHandler.Origin origin) {
        return origin == DerivativeOrderHandler.Origin.TRIGGER && rules.has(RuleChange.POSITIONS_CAN_ALWAYS_CLOSE);
    }

    /** A reduce-only order for a whole position needs neither the minimum notional nor the quantity tick. */
    boolean isExemptFromSizes(DerivativeOrder order) {
        DerivativePosition position = order.account().position;
        return order.isReduceOnly()
                && position.isAgainst(order.isBuy())
                && order.quantity() >= position.quantity
                && order.quantity() <= NumericLimits.SUPPLY
                && rules.has(RuleChange.POSITIONS_CAN_ALWAYS_CLOSE);
    }

    boolean checkHasMark(DerivativeMarket market) {
        return market.isBinary()
                || market.mark != OrderBook.NO_PRICE
                || refusal.because(UNKNOWN_MARKET, "market", "must have a mark price that fits its numbers");
    }

    private boolean checkOtherConditionals(DerivativeOrder order) {
        DerivativeAccount account = order.account();
        for (WorkingOrder own = order.isMarket ? account.firstOrder() : null; own != null; own = own.nextOfAccount()) {
            DerivativeOrder other = DerivativeOrder.of(own);
            if (other.stage() == OrderStage.CONDITIONAL
                    && other.isMarket
                    && other.waitsForRise() == order.waitsForRise()) {
                return refusal.because(
                        MARKET_ORDER_EXISTS,
                        "subaccount",
                        "must have no conditional market order that waits for the same direction");
            }
        }
        return !order.isReduceOnly()
                || account.isBacked()
                || refusal.because(
                        NO_MARGIN_LOCKED,
                        "subaccount",
                        "must have a position or an order with margin for a reduce-only conditional order");
    }
}
