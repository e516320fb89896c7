package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_MARKET;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Ladder;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Seat;
import io.uncross.engine.incentives.Discounts;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.orders.Desk;
import io.uncross.engine.orders.OrderRequest;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import org.jspecify.annotations.Nullable;

/** Places orders in perpetuals and expiry futures, or in binary options. {@link OrderChecks} has their checks. */
public final class DerivativeDesk extends Desk {
    /** Where an order comes from, which decides a few of its checks and effects. */
    public enum Origin {
        TRADER,
        TRIGGER,
        LIQUIDATOR
    }

    private final boolean binary;
    private final Discounts discounts;
    private final DerivativeMatching matching;
    private final OrderChecks checks;
    private final Exact scratch = new Exact();

    /** Of the order that is being checked. */
    private final Exact notional = new Exact();

    public DerivativeDesk(Core core, Incentives incentives, DerivativeMatching matching, boolean binary) {
        super(
                core,
                Parameter.DERIVATIVES_EXCHANGE_ENABLED,
                binary
                        ? Parameter.BINARY_OPTIONS_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER
                        : Parameter.DERIVATIVE_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER);
        this.binary = binary;
        this.matching = matching;
        discounts = incentives.discounts;
        checks = new OrderChecks(core, matching.reduceOnly);
    }

    @Override
    public boolean trades(Market market) {
        return market.kind != MarketKind.SPOT && (market.kind == MarketKind.BINARY_OPTION) == binary;
    }

    @Override
    public boolean hasGoodForm(OrderRequest request) {
        OrderType type = request.type;
        if (type == OrderType.UNRECOGNISED || type == (request.isMarket ? OrderType.POST_ONLY : OrderType.ATOMIC)) {
            return refusal.because(
                    INVALID_COMMAND,
                    "type",
                    "must be stop, take_profit, post_only for a limit order, or atomic for a market order");
        }
        if (binary && request.isConditional()) {
            return refusal.because(INVALID_COMMAND, "type", "must not be conditional in a binary option");
        }
        return checks.hasGoodMargin(request) && hasGoodTrigger(request) && hasGoodBasics(request);
    }

    @Override
    public boolean place(OrderRequest request) {
        return isEnabled() && place(request, Origin.TRADER);
    }

    public boolean place(OrderRequest request, Origin origin) {
        DerivativeOrder order = checkedDraft(request, origin);
        if (order == null) {
            return false;
        }
        if (request.isAtomic()) {
            return tradeAtOnce(order);
        }
        // Accepted: nothing below can fail.
        core.orders.open(order);
        order.market().file(order);
        matching.reduceOnly.cancelDisplaced();
        if (order.stage == OrderStage.MARKET || (order.stage == OrderStage.NEW && origin == Origin.TRADER)) {
            discounts.noteOrder(order.market(), order.seat.accountId);
        }
        return true;
    }

    /** The draft of an order that passes all checks after the switch, with what it would displace noted; or null. */
    public @Nullable DerivativeOrder checkedDraft(OrderRequest request, Origin origin) {
        Market market = activeMarket(request.marketId);
        if (market == null) {
            return null;
        }
        if (!binary && DerivativeMarket.of(market).mark == Book.NO_PRICE) {
            refusal.because(UNKNOWN_MARKET, "market", "must have a mark price that fits its numbers");
            return null;
        }
        OrderStage stage = origin == Origin.LIQUIDATOR ? OrderStage.RESTING : stageOf(request);
        DerivativeOrder order = draftBacked(request, seatFor(request, market), stage);
        if (passes(order, request, origin)) {
            return order;
        }
        market.recycle(order);
        return null;
    }

    /** The order that closes a whole position, at this worst price. */
    public DerivativeOrder draftLiquidation(OrderRequest request, DerivativeSeat seat, long worstPrice) {
        request.closing(seat, !seat.position.isLong, worstPrice, seat.position.quantity);
        DerivativeOrder order = draftBacked(request, seat, OrderStage.MARKET);
        order.isLiquidation = true;
        return order;
    }

    public Round roundOf(DerivativeMarket market) {
        return matching.roundOf(market, this);
    }

    @Override
    protected boolean replace(Order old, OrderRequest request) {
        request.inheritFrom(old).replaced = old;
        DerivativeOrder draft = backReplacement(request, old) && checks.hasGoodMargin(request) && isAboveZero(request)
                ? checkedDraft(request, Origin.TRADER)
                : null;
        if (draft == null) {
            return false;
        }
        // Accepted: nothing below can fail.
        DerivativeOrder.of(old).copyBacking(draft);
        core.orders.reissue(old, draft.stage, draft.price, draft.quantity, draft.hold);
        draft.owner().stir(draft.isBuy);
        old.market().recycle(draft);
        matching.reduceOnly.cancelDisplaced();
        if (old.stage == OrderStage.NEW) {
            discounts.noteOrder(old.market(), old.seat.accountId);
        }
        return true;
    }

    /** Unless the request gives a margin, the new order has as much for each contract as the old one. */
    private boolean backReplacement(OrderRequest request, Order replaced) {
        DerivativeOrder old = DerivativeOrder.of(replaced);
        Market market = old.market();
        request.reduceOnly = OptionalBool.NONE;
        if (request.margin.isPresent()) {
            return old.isReduceOnly() != request.margin.isPositive()
                    || refusal.because(
                            INVALID_MARGIN,
                            "margin",
                            "must keep a reduce-only order reduce-only, and any other order not");
        }
        long quantity = Math.max(1, request.quantity.scaled(market.quantityDecimals));
        long margin = binary && !old.isReduceOnly()
                ? Limits.EXPOSURE
                : scratch.set(old.margin).timesRatio(quantity, old.quantity).ceil();
        request.margin.set(margin, market.quote.decimals);
        return true;
    }

    private DerivativeOrder draftBacked(OrderRequest request, Seat seat, OrderStage stage) {
        DerivativeOrder order = DerivativeOrder.of(draft(request, seat, stage));
        if (request.reduceOnly == OptionalBool.TRUE) {
            order.setMargin(0);
        } else {
            order.setMargin(request.margin, scratch);
        }
        order.sentQuantity = order.quantity;
        order.isMarket = request.isMarket;

        if (stage == OrderStage.CONDITIONAL) {
            order.expirationBlock = 0;
        }
        return order;
    }

    private boolean passes(DerivativeOrder order, OrderRequest request, Origin origin) {
        Market market = order.market();
        return isCidFree(request)
                && hasGoodExpiration(request)
                && (request.isConditional() ? checks.isWaiting(order) : suitsTheBook(order, request))
                && (request.isConditional() || checks.hasNoRivalOrder(order, origin == Origin.TRADER))
                && isOnTicks(market, order.price, order.quantity, request)
                && meetsMinimum(market.notional(notional, order.price, order.quantity), market)
                && checks.isWithinMarketLimits(order, notional)
                && checks.hasPlaceOnItsSide(order, request)
                && checks.suitsThePosition(order, feeRate(order))
                && checks.hasEnoughMargin(order, notional)
                && isAffordable(order, request)
                && checks.makeRoom(order, request.replaced)
                && mayBeAtomic(request)
                && isWithinAccountLimits(order.seat, request.replaced);
    }

    /** These checks come before that of the tick, so they see the price as sent, rounded to the side that it is on. */
    private boolean suitsTheBook(DerivativeOrder order, OrderRequest request) {
        if (!request.isMarket && !request.isPostOnly()) {
            return true;
        }
        Market market = order.market();
        request.price.into(scratch, market.priceDecimals);
        long price = order.isBuy ? scratch.floor() : scratch.ceil();
        return request.isMarket ? wouldTrade(market, order.isBuy, price) : wouldRest(market, order.isBuy, price);
    }

    private boolean isAffordable(DerivativeOrder order, OrderRequest request) {
        if (order.isReduceOnly()) {
            return true;
        }
        order.hold = order.margin + notional.times(Math.max(0, feeRate(order))).ceil();
        return canHold(order.heldBalance(), order.hold, request.replaced);
    }

    /** An atomic order is a market phase of its own. It is decided first, since an insolvent one is refused. */
    private boolean tradeAtOnce(DerivativeOrder order) {
        DerivativeMarket market = order.owner().contract();
        Round round = roundOf(market);
        matching.alone.add(order, order.price);
        round.matchMarketOrders(matching.alone, order.isBuy);
        matching.clearing.plan(round);
        if (!matching.clearing.isSolvent(market, 0)) {
            round.reset();
            Ladder.remove(order);
            market.recycle(order);
            return refusal.because(
                    INSUFFICIENT_MARKET_BALANCE,
                    "market",
                    "must be able to pay for the order's fills, with its insurance fund");
        }
        core.orders.open(order);
        matching.reduceOnly.cancelDisplaced();
        discounts.noteOrder(market, order.seat.accountId);
        matching.finishMarketOrders(round, true);
        return true;
    }
}
