package io.uncross.engine.orders;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.market.WorkingOrder;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.protocol.sbe.CancelReason;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ReduceOrderDecoder;

/** Takes a quantity off a live order, which keeps its id and its turn. It is the same in every kind of market. */
public final class ReduceOrderHandler {
    private final CancelHandler cancels;
    private final OrderValidator validator;
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final Refusal refusal;
    private final CancelRequest request = new CancelRequest();
    private final MutableDecimal quantity = new MutableDecimal();
    private final FixedPoint scratch = new FixedPoint();

    public ReduceOrderHandler(
            CancelHandler cancels,
            OrderValidator validator,
            MarketRegistry markets,
            OrderManager orders,
            Refusal refusal) {
        this.cancels = cancels;
        this.validator = validator;
        this.markets = markets;
        this.orders = orders;
        this.refusal = refusal;
    }

    /** A fill may have come first, so a quantity that is all that is left, or more, cancels the order. */
    public boolean reduce(Command command) {
        request.read(command.sender(), command.fields(), Command.BODY + ReduceOrderDecoder.orderEncodingOffset());
        command.fields().getDecimal(Command.BODY + ReduceOrderDecoder.quantityEncodingOffset(), quantity);
        WorkingOrder order = checkForm() ? cancels.checkOrder(request, familyOf(request.marketId)) : null;
        if (order == null) {
            return false;
        }
        ListedMarket market = order.market();
        if (quantity.into(scratch, market.quantityDecimals()).floor() >= order.unfilled()) {
            orders.cancel(order, CancelReason.REQUESTED);
            return true;
        }
        long units = quantity.scaled(market.quantityDecimals());
        if (!(validator.checkQuantityTick(market, units, quantity)
                && checkRemainder(order, order.unfilled() - units))) {
            return false;
        }
        orders.reduce(order, units);
        return true;
    }

    private boolean checkForm() {
        return cancels.checkAccount(request)
                && cancels.checkForm(request)
                && refusal.check(quantity.isPositive(), ErrorCode.INVALID_QUANTITY, "quantity", "must be above 0");
    }

    /** Otherwise the money of one order would be enough to fill a book with dust. */
    private boolean checkRemainder(WorkingOrder order, long remainder) {
        ListedMarket market = order.market();
        Decimal least = market.params().minNotional();
        return refusal.check(
                !market.isBelowMinNotional(market.notional(scratch, order.price(), remainder)),
                ErrorCode.BELOW_MIN_NOTIONAL,
                "quantity",
                "must take off all of the order, or leave it a notional of at least the market's min_notional",
                least.mantissa(),
                -least.exponent());
    }

    /** Any family will do for a market that does not exist, since each refuses that alike. */
    private MarketFamily familyOf(int marketId) {
        ListedMarket market = markets.find(marketId);
        return market == null ? MarketFamily.SPOT : market.family;
    }
}
