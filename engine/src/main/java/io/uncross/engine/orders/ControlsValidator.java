package io.uncross.engine.orders;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.MARKET_RESTRICTED;
import static io.uncross.protocol.sbe.ErrorCode.ORDER_TOO_LARGE;
import static io.uncross.protocol.sbe.ErrorCode.PRICE_OUT_OF_BAND;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketControls;
import io.uncross.engine.market.OrderOptions;
import io.uncross.engine.market.OrderRequest;
import io.uncross.engine.market.PriceBand;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.MutableDecimal;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.sbe.TradingMode;

/** The checks of an order's options, and of the order against its market's trading mode and limits. */
final class ControlsValidator {
    private final CurrentBlock block;
    private final Refusal refusal;
    private final FixedPoint scratch = new FixedPoint();

    ControlsValidator(CurrentBlock block, Refusal refusal) {
        this.block = block;
        this.refusal = refusal;
    }

    boolean checkForm(OrderRequest request) {
        OrderOptions options = request.options();
        boolean isPlainLimit =
                !request.isMarket() && request.type() == OrderType.NONE && request.expirationBlock() == 0;
        return refusal.check(
                        options.timeInForce() != TimeInForce.UNRECOGNISED,
                        INVALID_COMMAND,
                        "time_in_force",
                        "must be gtc, ioc or fok")
                && refusal.check(
                        options.isGoodTillCancelled() || isPlainLimit,
                        INVALID_COMMAND,
                        "time_in_force",
                        "may be ioc or fok only on a limit order with no type and no expiration_block")
                && refusal.check(
                        !options.hasExpiry() || (options.isGoodTillCancelled() && !request.isMarket()),
                        INVALID_COMMAND,
                        "expires_at",
                        "must be left out of any order but a gtc limit order")
                && refusal.check(
                        options.selfTrade() != SelfTrade.UNRECOGNISED,
                        INVALID_COMMAND,
                        "self_trade",
                        "must be allow, cancel_newest, cancel_oldest or cancel_both");
    }

    /** Runs the checks, and on the way cuts the worst price of a market order back to the price band. */
    boolean admit(ListedMarket market, OrderRequest request, boolean testsBand) {
        MarketControls controls = market.controls();
        if (controls == null) {
            return checkExpiry(request.options());
        }
        return checkMode(controls.mode(), request)
                && checkExpiry(request.options())
                && (!testsBand || request.isConditional() || fitToBand(market, controls.band, request))
                && checkQuantity(market, controls, request)
                && checkNotional(market, controls, request);
    }

    private boolean checkMode(TradingMode mode, OrderRequest request) {
        if (mode == TradingMode.OPEN) {
            return true;
        }
        if (mode == TradingMode.CALL) {
            return refusal.check(
                    !request.isMarket()
                            && !request.isConditional()
                            && request.options().isGoodTillCancelled(),
                    MARKET_RESTRICTED,
                    "market",
                    "is in a call, and takes only gtc limit orders that are not conditional");
        }
        if (mode == TradingMode.POST_ONLY) {
            return refusal.check(
                    request.isPostOnly(), MARKET_RESTRICTED, "market", "takes only post_only orders for now");
        }
        return refusal.because(
                MARKET_RESTRICTED,
                "market",
                mode == TradingMode.HALTED ? "is halted, and takes no orders" : "takes only cancels for now");
    }

    private boolean checkExpiry(OrderOptions options) {
        return !options.hasExpiry()
                || (options.expiresAt() > block.now() && options.expiresAt() <= Templates.MAX_TIME)
                || refusal.because(
                        INVALID_EXPIRY,
                        "expires_at",
                        "must be in Unix seconds, and after the time of this block",
                        block.now(),
                        0);
    }

    private boolean fitToBand(ListedMarket market, PriceBand band, OrderRequest request) {
        boolean buy = request.isBuy();
        long edge = band.edge(buy);
        long price = scaled(request.price(), market.priceDecimals(), buy);
        if (buy ? price <= edge : price >= edge) {
            return true;
        }
        long tick = market.priceTick();
        long lastTickInside = (buy ? edge : edge + tick - 1) / tick * tick;
        if (!request.isMarket() || lastTickInside == 0) {
            return refusal.because(
                    PRICE_OUT_OF_BAND,
                    "price",
                    buy
                            ? "of a buy must be within the market's price band, which ends at"
                            : "of a sell must be within the market's price band, which starts at",
                    edge,
                    market.priceDecimals());
        }
        // The price as it was sent still enters the order's hash.
        if (!request.price().hasFewPlaces() || request.price().into(scratch, 0).isSaturated()) {
            return refusal.because(INVALID_PRICE, "price", "must have at most 18 digits and 18 places");
        }
        request.cutPriceTo(lastTickInside, market.priceDecimals());
        return true;
    }

    private boolean checkQuantity(ListedMarket market, MarketControls controls, OrderRequest request) {
        long cap = controls.maxOrderQuantity();
        return cap == MarketControls.NO_CAP
                || scaled(request.quantity(), market.quantityDecimals(), true) <= cap
                || refusal.because(
                        ORDER_TOO_LARGE,
                        "quantity",
                        "must be at most the market's max_order_quantity",
                        cap,
                        market.quantityDecimals());
    }

    private boolean checkNotional(ListedMarket market, MarketControls controls, OrderRequest request) {
        FixedPoint cap = controls.maxOrderNotional();
        if (cap == null) {
            return true;
        }
        long price = scaled(request.price(), market.priceDecimals(), false);
        long quantity = scaled(request.quantity(), market.quantityDecimals(), false);
        Decimal bound = controls.caps().orderNotional();
        return !cap.isBelow(market.notional(scratch, price, quantity))
                || refusal.because(
                        ORDER_TOO_LARGE,
                        "quantity",
                        "times the price must be at most the market's max_order_notional",
                        bound.mantissa(),
                        -bound.exponent());
    }

    /** These checks come before those of the ticks, so a number may be too fine or too large for the market's scale. */
    private long scaled(MutableDecimal number, int places, boolean roundsUp) {
        long exact = number.scaled(places);
        if (exact != Decimals.UNREPRESENTABLE) {
            return exact;
        }
        number.into(scratch, places);
        return roundsUp ? scratch.ceil() : scratch.floor();
    }
}
