package io.uncross.engine.spot;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.NO_LIQUIDITY;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Order;
import io.uncross.engine.book.Pool;
import io.uncross.engine.incentives.Discounts;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Exact;
import io.uncross.engine.orders.Desk;
import io.uncross.engine.orders.OrderRequest;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;

/** Checks and places spot orders. */
public final class SpotDesk extends Desk {
    public final Pool<Order> pool = new Pool<>(Order::new);
    public final SpotMatching matching;

    private final Discounts discounts;
    private final Exact notional = new Exact();

    public SpotDesk(Core core, Incentives incentives) {
        super(core, Parameter.SPOT_EXCHANGE_ENABLED, Parameter.SPOT_ATOMIC_MARKET_ORDER_FEE_MULTIPLIER);
        discounts = incentives.discounts;
        matching = new SpotMatching(core, incentives, this);
    }

    @Override
    public boolean trades(Market market) {
        return market.kind == MarketKind.SPOT;
    }

    @Override
    public boolean hasGoodForm(OrderRequest request) {
        if (request.type != OrderType.NONE
                && request.type != OrderType.ATOMIC
                && (request.isMarket || !request.isPostOnly())) {
            return refusal.because(
                    INVALID_COMMAND, "type", "of a spot order must be atomic, or for a limit order post_only");
        }
        return hasGoodTrigger(request) && hasGoodBasics(request);
    }

    @Override
    public boolean place(OrderRequest request) {
        if (!isEnabled() || (request.isMarket && !hasGoodExpiration(request))) {
            return false;
        }
        Market market = activeMarket(request.marketId);
        if (market == null) {
            return false;
        }
        Order order = draft(request, seatFor(request, market), stageOf(request));
        if (!passes(order, request)) {
            market.recycle(order);
            return false;
        }
        // Accepted: nothing below can fail.
        core.orders.open(order);
        if (!order.isMaker()) {
            discounts.noteOrder(market, order.seat.accountId);
        }
        if (request.isAtomic()) {
            matching.tradeAtOnce(order);
        } else {
            market.book.add(order);
        }
        return true;
    }

    /** Market makers mostly move orders, so the order stays the object that it is, and only what can change is checked. */
    @Override
    protected boolean replace(Order order, OrderRequest request) {
        Market market = order.market();
        long price = request.price.scaled(market.priceDecimals);
        long quantity = request.quantity.scaled(market.quantityDecimals);
        boolean postOnly = order.type == OrderType.POST_ONLY;
        if (request.margin.isPresent()) {
            return refusal.because(INVALID_COMMAND, "margin", "must be left out for a spot order");
        }
        if (!(isAboveZero(request)
                && isActive(market)
                && isOnTicks(market, price, quantity, request)
                && meetsMinimum(market.notional(notional, price, quantity), market)
                && (!postOnly || wouldRest(market, order.isBuy, price)))) {
            return false;
        }
        long hold = holdOf(order.isBuy, quantity, postOnly ? market.makerRate : market.takerRate);
        if (!(canHold(order.heldBalance(), hold, order)
                && notionalFits(market)
                && isWithinAccountLimits(order.seat, order))) {
            return false;
        }
        core.orders.reissue(order, postOnly ? OrderStage.RESTING : OrderStage.NEW, price, quantity, hold);
        if (!postOnly) {
            discounts.noteOrder(market, order.seat.accountId);
        }
        return true;
    }

    private boolean passes(Order order, OrderRequest request) {
        Market market = order.market();
        return isOnTicks(market, order.price, order.quantity, request)
                && meetsMinimum(market.notional(notional, order.price, order.quantity), market)
                && hasGoodExpiration(request)
                && (!request.isPostOnly() || wouldRest(market, order.isBuy, order.price))
                && isCidFree(request)
                && (!request.isMarket
                        || (mayBeAtomic(request)
                                && hasLiquidity(order)
                                && wouldTrade(market, order.isBuy, order.price)))
                && isAffordable(order)
                && isWithinAccountLimits(order.seat, null);
    }

    private boolean hasLiquidity(Order order) {
        return !order.market().book.resting(!order.isBuy).isEmpty()
                || refusal.because(NO_LIQUIDITY, "market", "must have a resting order on the other side");
    }

    private boolean isAffordable(Order order) {
        order.hold = holdOf(order.isBuy, order.quantity, feeRate(order));
        return canHold(order.heldBalance(), order.hold, null) && notionalFits(order.market());
    }

    /** The hold of the order whose notional was worked out last. That then includes the fee, if it is a buy. */
    private long holdOf(boolean buy, long quantity, long feeRate) {
        return buy ? SpotMarket.buyHold(notional, feeRate) : quantity;
    }

    private boolean notionalFits(Market market) {
        return !notional.isSaturated()
                || refusal.because(
                        LIMIT_EXCEEDED,
                        "quantity",
                        "times the price must be below",
                        Exact.SATURATED,
                        market.quote.decimals);
    }
}
