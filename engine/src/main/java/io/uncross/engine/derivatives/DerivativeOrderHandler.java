package io.uncross.engine.derivatives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_MARKET_BALANCE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARGIN;

import io.uncross.engine.book.BookSide;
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
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.orders.OrderHandler;
import io.uncross.engine.orders.OrderValidator;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.OrderStage;
import io.uncross.protocol.sbe.OrderType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Places orders in perpetuals and expiry futures, or in binary options. */
public final class DerivativeOrderHandler implements OrderHandler {
    /** Where an order comes from, which decides a few of its checks and effects. */
    public enum Origin {
        TRADER,
        TRIGGER,
        LIQUIDATOR
    }

    private final MarketFamily family;
    private final OrderValidator validator;
    private final DerivativeOrderValidator derivativeValidator;
    private final OrderManager orders;
    private final ReduceOnlyRules reduceOnly;
    private final DerivativeMatching matching;
    private final Fees fees;
    private final FeeDiscounts discounts;
    private final Refusal refusal;

    private final MarginCalculator margins = new MarginCalculator();
    private final List<DerivativeOrder> reusedList = new ArrayList<>();
    private final FixedPoint reusedNotional = new FixedPoint();
    private final FixedPoint scratch = new FixedPoint();

    public DerivativeOrderHandler(
            MarketFamily family,
            OrderValidator validator,
            DerivativeOrderValidator derivativeValidator,
            OrderManager orders,
            ReduceOnlyRules reduceOnly,
            DerivativeMatching matching,
            Fees fees,
            FeeDiscounts discounts,
            Refusal refusal) {
        this.family = family;
        this.validator = validator;
        this.derivativeValidator = derivativeValidator;
        this.orders = orders;
        this.reduceOnly = reduceOnly;
        this.matching = matching;
        this.fees = fees;
        this.discounts = discounts;
        this.refusal = refusal;
    }

    @Override
    public MarketFamily family() {
        return family;
    }

    @Override
    public boolean checkForm(OrderRequest request) {
        OrderType type = request.type();
        if (type == OrderType.UNRECOGNISED || type == (request.isMarket() ? OrderType.POST_ONLY : OrderType.ATOMIC)) {
            return refusal.because(
                    INVALID_COMMAND,
                    "type",
                    "must be stop, take_profit, post_only for a limit order, or atomic for a market order");
        }
        if (family == MarketFamily.BINARY_OPTION && request.isConditional()) {
            return refusal.because(INVALID_COMMAND, "type", "must not be conditional in a binary option");
        }
        return derivativeValidator.checkMarginForm(request)
                && validator.checkTriggerPrice(request)
                && validator.checkOwnerCidAndSigns(request)
                && validator.checkOptions(request);
    }

    @Override
    public boolean place(OrderRequest request) {
        return validator.checkEnabled(family) && place(request, Origin.TRADER);
    }

    @Override
    public boolean replace(WorkingOrder old, OrderRequest request) {
        List<DerivativeOrder> displaced = reusedList;
        DerivativeOrder replaced = DerivativeOrder.of(old);
        if (!checkKeepsReduceOnly(request.replacing(old), replaced)) {
            return false;
        }
        if (!request.margin().isPresent()) {
            request.withMargin(marginLike(replaced, request), old.market().quote.decimals);
        }
        DerivativeOrder draft = derivativeValidator.checkMarginForm(request) && validator.checkAboveZero(request)
                ? draft(request, Origin.TRADER, displaced)
                : null;
        if (draft == null) {
            return false;
        }

        // Accepted: nothing below can fail.
        BookSide.beforeChange(replaced);
        replaced.copyMargin(draft);
        orders.reissue(old, draft.stage(), draft.price(), draft.quantity(), draft.hold());
        draft.account().markDirty(draft.isBuy());
        orders.discard(draft);
        reduceOnly.cancel(displaced);
        if (old.stage() == OrderStage.NEW) {
            discounts.noteOrder(old.market(), old.account().ownerId);
        }
        return true;
    }

    /**
     * Runs every check after the trading switch, and returns the order ready to be opened; or null if it is refused.
     *
     * @param displaced is filled with the reduce-only orders that it would leave no room for
     */
    public @Nullable DerivativeOrder draft(OrderRequest request, Origin origin, List<DerivativeOrder> displaced) {
        ListedMarket market = validator.checkActiveMarket(request.marketId(), family);
        if (market == null
                || !derivativeValidator.checkHasMark(DerivativeMarket.of(market))
                || !validator.admitUnderControls(market, request, origin != Origin.LIQUIDATOR)) {
            return null;
        }
        DerivativeOrder order = newDraft(
                request,
                orders.accountFor(request, market),
                origin == Origin.LIQUIDATOR ? OrderStage.RESTING : request.stage(),
                request.price().scaled(market.priceDecimals()),
                request.quantity().scaled(market.quantityDecimals()));
        if (derivativeValidator.checkPositionCap(order, request)
                && derivativeValidator.checkMayOpen(order)
                && checkPlacement(order, request, origin)
                && reserveMargin(order, request, origin)
                && fitToPosition(order, request, displaced)
                && validator.checkAtomicAllowed(request)
                && validator.checkAccountLimits(order.account(), request.replaced())) {
            return order;
        }
        orders.discard(order);
        return null;
    }

    /** The order that closes this much of a position, at this worst price. */
    public DerivativeOrder draftLiquidation(DerivativeAccount account, long quantity, long worstPrice) {
        OrderRequest request = new OrderRequest().closing(account, !account.position.isLong);
        DerivativeOrder order = newDraft(request, account, OrderStage.MARKET, worstPrice, quantity);
        order.isLiquidation = true;
        return order;
    }

    boolean place(OrderRequest request, Origin origin) {
        List<DerivativeOrder> displaced = reusedList;
        DerivativeOrder order = draft(request, origin, displaced);
        if (order == null) {
            return false;
        }
        if (request.isAtomic()) {
            return tradeAtOnce(order, displaced);
        }

        // Accepted: nothing below can fail.
        orders.open(order);
        order.market().enqueue(order);
        reduceOnly.cancel(displaced);
        if (order.stage() == OrderStage.MARKET || (order.stage() == OrderStage.NEW && origin == Origin.TRADER)) {
            discounts.noteOrder(order.market(), order.account().ownerId);
        }
        return true;
    }

    private DerivativeOrder newDraft(
            OrderRequest request, MarketAccount account, OrderStage stage, long price, long quantity) {
        DerivativeOrder order = DerivativeOrder.of(orders.draft(request, account, stage, price, quantity));
        if (request.reduceOnly() == OptionalBool.TRUE) {
            order.setMargin(0);
        } else {
            order.setMargin(request.margin(), scratch);
        }
        order.sentQuantity = quantity;
        order.isMarket = request.isMarket();
        return order;
    }

    /** The order suits the book, the mark price, its account's other orders and the ticks. */
    private boolean checkPlacement(DerivativeOrder order, OrderRequest request, Origin origin) {
        return validator.checkCidIsFree(request)
                && validator.checkExpiration(request)
                && (request.isConditional()
                        ? derivativeValidator.checkNotTriggered(order)
                        : checkAgainstBook(order, request)
                                && derivativeValidator.checkMarketOrderConflict(order, origin == Origin.TRADER))
                && checkTicks(order, request, origin);
    }

    private boolean checkTicks(DerivativeOrder order, OrderRequest request, Origin origin) {
        if (derivativeValidator.isExemptFromTicks(origin)) {
            return true;
        }
        return derivativeValidator.isExemptFromSizes(order)
                ? validator.checkPriceTick(order.market(), order.price(), request)
                : validator.checkTicks(order.market(), order.price(), order.quantity(), request);
    }

    /** These checks come before that of the tick, so they see the price as sent, rounded to the side that it is on. */
    private boolean checkAgainstBook(DerivativeOrder order, OrderRequest request) {
        if (!request.isMarket() && !request.isPostOnly()) {
            return true;
        }
        ListedMarket market = order.market();
        FixedPoint sent = request.price().into(scratch, market.priceDecimals());
        long price = order.isBuy() ? sent.floor() : sent.ceil();
        return request.isMarket()
                ? validator.checkWouldTrade(market, order.isBuy(), price)
                : validator.checkWouldRest(market, order.isBuy(), price);
    }

    /** Checks the draft's size and its margin, and gives it its hold. A binary option keeps only the margin that it needs. */
    private boolean reserveMargin(DerivativeOrder order, OrderRequest request, Origin origin) {
        DerivativeMarket market = order.market();
        FixedPoint notional = market.notional(reusedNotional, order.price(), order.quantity());
        long feeRate = fees.rateOf(order);
        boolean anySize = derivativeValidator.isExemptFromTicks(origin) || derivativeValidator.isExemptFromSizes(order);
        if (!((anySize || validator.checkMinNotional(market, notional))
                && derivativeValidator.checkMarketLimits(order, notional)
                && derivativeValidator.checkOrderCount(order, request)
                && derivativeValidator.checkPosition(order, request.replaced(), feeRate)
                && derivativeValidator.checkMargin(order, notional))) {
            return false;
        }
        if (order.isReduceOnly()) {
            return true;
        }
        PoolMember member = order.account().member;
        if (member != null) {
            return derivativeValidator.checkPoolCovers(member, order, request.replaced(), feeRate);
        }
        if (market.isBinary()) {
            order.setMargin(margins.initialMargin(order, notional));
        }
        order.setDraftHold(order.margin + notional.times(Math.max(0, feeRate)).ceil());
        return validator.checkFunds(order.heldBalance(), order.hold(), request.replaced());
    }

    /** Cuts a reduce-only draft down to the room that it has, and finds the orders that any draft displaces. */
    private boolean fitToPosition(DerivativeOrder order, OrderRequest request, List<DerivativeOrder> displaced) {
        if (order.isReduceOnly() && order.stage() != OrderStage.CONDITIONAL) {
            long room = reduceOnly.roomFor(order, request.replaced());
            if (order.isMarket && derivativeValidator.isStrict()) {
                room = Math.min(room, reduceOnly.roomBesideReduceOnly(order));
            }
            if (!derivativeValidator.checkRoom(order, room)) {
                return false;
            }
            order.setDraftQuantity(Math.min(order.quantity(), room));
        }
        reduceOnly.findDisplaced(order, request.replaced(), displaced);
        return derivativeValidator.checkDisplaced(order, displaced);
    }

    private boolean checkKeepsReduceOnly(OrderRequest request, DerivativeOrder old) {
        return !request.margin().isPresent()
                || old.isReduceOnly() != request.margin().isPositive()
                || refusal.because(
                        INVALID_MARGIN, "margin", "must keep a reduce-only order reduce-only, and any other order not");
    }

    /** As much for each contract as the old order has; in a binary option, whatever is needed. */
    private long marginLike(DerivativeOrder old, OrderRequest request) {
        long quantity = Math.max(1, request.quantity().scaled(old.market().quantityDecimals()));
        return old.market().isBinary() && !old.isReduceOnly()
                ? NumericLimits.EXPOSURE
                : scratch.set(old.margin).timesRatio(quantity, old.quantity()).ceil();
    }

    /** An atomic order is a market phase of its own. It is planned first, since an insolvent one is refused. */
    private boolean tradeAtOnce(DerivativeOrder order, List<DerivativeOrder> displaced) {
        ClearingPlan plan = matching.planAlone(order);
        if (!plan.isSolvent(order.market(), 0)) {
            matching.abandon(order);
            return refusal.because(
                    INSUFFICIENT_MARKET_BALANCE,
                    "market",
                    "must be able to pay for the order's fills, with its insurance fund");
        }
        orders.open(order);
        reduceOnly.cancel(displaced);
        discounts.noteOrder(order.market(), order.account().ownerId);
        matching.settleAlone(order, plan);
        return true;
    }
}
