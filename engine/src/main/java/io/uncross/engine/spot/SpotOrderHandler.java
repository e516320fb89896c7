package io.uncross.engine.spot;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.NO_LIQUIDITY;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.incentives.Fees;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.orders.OrderHandler;
import io.uncross.engine.orders.OrderValidator;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;

/** Checks and places spot orders. */
public final class SpotOrderHandler implements OrderHandler {
    private final OrderValidator validator;
    private final OrderManager orders;
    private final Fees fees;
    private final FeeDiscounts discounts;
    private final SpotMatching matching;
    private final Refusal refusal;

    private final FixedPoint scratch = new FixedPoint();

    public SpotOrderHandler(
            OrderValidator validator,
            OrderManager orders,
            Fees fees,
            FeeDiscounts discounts,
            SpotMatching matching,
            Refusal refusal) {
        this.validator = validator;
        this.orders = orders;
        this.fees = fees;
        this.discounts = discounts;
        this.matching = matching;
        this.refusal = refusal;
    }

    @Override
    public MarketFamily family() {
        return MarketFamily.SPOT;
    }

    @Override
    public boolean checkForm(OrderRequest request) {
        if (request.type() != OrderType.NONE
                && request.type() != OrderType.ATOMIC
                && (request.isMarket() || !request.isPostOnly())) {
            return refusal.because(
                    INVALID_COMMAND, "type", "of a spot order must be atomic, or for a limit order post_only");
        }
        return validator.checkTriggerPrice(request)
                && validator.checkOwnerCidAndSigns(request)
                && validator.checkOptions(request);
    }

    @Override
    public boolean place(OrderRequest request) {
        if (!validator.checkEnabled(MarketFamily.SPOT) || (request.isMarket() && !validator.checkExpiration(request))) {
            return false;
        }
        ListedMarket market = validator.checkActiveMarket(request.marketId(), MarketFamily.SPOT);
        if (market == null || !validator.admitUnderControls(market, request, true)) {
            return false;
        }
        long price = request.price().scaled(market.priceDecimals());
        long quantity = request.quantity().scaled(market.quantityDecimals());
        if (!validator.checkTicks(market, price, quantity, request)) {
            return false;
        }
        FixedPoint notional = market.notional(scratch, price, quantity);
        if (!(validator.checkMinNotional(market, notional)
                && validator.checkExpiration(request)
                && (!request.isPostOnly() || validator.checkWouldRest(market, request.isBuy(), price))
                && validator.checkCidIsFree(request)
                && (!request.isMarket() || checkMarketOrder(request, market, price)))) {
            return false;
        }
        MarketAccount account = orders.accountFor(request, market);
        OrderStage stage = request.stage();
        FixedPoint cost =
                request.isBuy() ? SpotMarket.addFee(notional, fees.rateAt(market, stage, request.type())) : notional;
        long hold = request.isBuy() ? cost.ceil() : quantity;
        if (!(validator.checkFunds(request.isBuy() ? account.quote : account.base, hold, null)
                && checkFits(market, cost)
                && validator.checkAccountLimits(account, null))) {
            return false;
        }

        // Accepted: nothing below can fail.
        WorkingOrder order = orders.draft(request, account, stage, price, quantity);
        order.setDraftHold(hold);
        orders.open(order);
        if (!order.isMaker()) {
            discounts.noteOrder(market, account.ownerId);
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
    public boolean replace(WorkingOrder order, OrderRequest request) {
        ListedMarket market = order.market();
        long price = request.price().scaled(market.priceDecimals());
        long quantity = request.quantity().scaled(market.quantityDecimals());
        boolean postOnly = order.type() == OrderType.POST_ONLY;
        if (request.margin().isPresent()) {
            return refusal.because(INVALID_COMMAND, "margin", "must be left out for a spot order");
        }
        if (!(validator.checkAboveZero(request)
                && validator.checkActive(market)
                && (market.controls() == null || validator.admitUnderControls(market, request.replacing(order), true))
                && validator.checkTicks(market, price, quantity, request))) {
            return false;
        }
        FixedPoint notional = market.notional(scratch, price, quantity);
        if (!(validator.checkMinNotional(market, notional)
                && (!postOnly || validator.checkWouldRest(market, order.isBuy(), price)))) {
            return false;
        }
        FixedPoint cost = order.isBuy()
                ? SpotMarket.addFee(notional, postOnly ? market.makerRate() : market.takerRate())
                : notional;
        long hold = order.isBuy() ? cost.ceil() : quantity;
        if (!(validator.checkFunds(order.heldBalance(), hold, order)
                && checkFits(market, cost)
                && validator.checkAccountLimits(order.account(), order))) {
            return false;
        }

        // Accepted: nothing below can fail.
        orders.reissue(order, postOnly ? OrderStage.RESTING : OrderStage.NEW, price, quantity, hold);
        if (!postOnly) {
            discounts.noteOrder(market, order.account().ownerId);
        }
        return true;
    }

    private boolean checkMarketOrder(OrderRequest request, ListedMarket market, long worstPrice) {
        return validator.checkAtomicAllowed(request)
                && refusal.check(
                        !market.book.resting(!request.isBuy()).isEmpty(),
                        NO_LIQUIDITY,
                        "market",
                        "must have a resting order on the other side")
                && validator.checkWouldTrade(market, request.isBuy(), worstPrice);
    }

    private boolean checkFits(ListedMarket market, FixedPoint cost) {
        return !cost.isSaturated()
                || refusal.because(
                        LIMIT_EXCEEDED,
                        "quantity",
                        "times the price must be below",
                        FixedPoint.SATURATED,
                        market.quote.decimals);
    }
}
