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
        if (request.triggerPrice.isPositive() || request.triggerPrice.isNegative()) {
            return refusal.because(INVALID_COMMAND, "trigger_price", "must be left out of a spot order");
        }
        return hasGoodBasics(request);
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
        open(order, request);
        if (!order.isMaker()) {
            discounts.noteOrder(market, order.seat.account());
        }
        if (request.isAtomic()) {
            matching.tradeAtOnce(order);
        } else {
            market.book.add(order);
        }
        return true;
    }

    private boolean passes(Order order, OrderRequest request) {
        Market market = order.market();
        return isOnTicks(order, request)
                && meetsMinimum(market.notional(notional, order.price, order.quantity), market)
                && hasGoodExpiration(request)
                && (!request.isPostOnly() || wouldRest(market, order.isBuy, order.price))
                && isCidFree(request)
                && (!request.isMarket
                        || (mayBeAtomic(request)
                                && hasLiquidity(order)
                                && wouldTrade(market, order.isBuy, order.price)))
                && isAffordable(order, request)
                && isWithinAccountLimits(order, request);
    }

    private boolean hasLiquidity(Order order) {
        return !order.market().book.resting(!order.isBuy).isEmpty()
                || refusal.because(NO_LIQUIDITY, "market", "must have a resting order on the other side");
    }

    private boolean isAffordable(Order order, OrderRequest request) {
        boolean tooLarge = notional.isSaturated();
        order.hold = order.isBuy ? SpotMarket.buyHold(notional, feeRate(order)) : order.quantity;
        return canHold(order, request)
                && (!(tooLarge || notional.isSaturated())
                        || refusal.because(
                                LIMIT_EXCEEDED,
                                "quantity",
                                "times the price must be below",
                                Exact.SATURATED,
                                order.market().quote.decimals));
    }
}
