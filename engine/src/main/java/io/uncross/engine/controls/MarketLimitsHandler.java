package io.uncross.engine.controls;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_PARAMS;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketControls;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.SizeCaps;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.SetMarketLimitsDecoder;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets the price band and the caps of a market. A new limit cancels no order and closes no position. */
public final class MarketLimitsHandler {
    /** The values that a command names. */
    private record LimitsChange(
            @Nullable Decimal band,
            @Nullable Decimal referencePrice,
            @Nullable Decimal orderQuantity,
            @Nullable Decimal orderNotional,
            @Nullable Decimal position,
            @Nullable Decimal openInterest) {
        static LimitsChange of(SetMarketLimitsDecoder request) {
            return new LimitsChange(
                    Decimal.of(request.priceBand()),
                    Decimal.of(request.referencePrice()),
                    Decimal.of(request.maxOrderQuantity()),
                    Decimal.of(request.maxOrderNotional()),
                    Decimal.of(request.maxPosition()),
                    Decimal.of(request.maxOpenInterest()));
        }

        boolean isEmpty() {
            return Stream.of(band, referencePrice, orderQuantity, orderNotional, position, openInterest)
                    .allMatch(Objects::isNull);
        }

        void applyTo(MarketControls controls) {
            SizeCaps caps = controls.caps();
            controls.setLimits(
                    band == null ? controls.band.rate() : band.asRate(),
                    Objects.requireNonNullElse(referencePrice, controls.band.referencePrice()),
                    new SizeCaps(
                            Objects.requireNonNullElse(orderQuantity, caps.orderQuantity()),
                            Objects.requireNonNullElse(orderNotional, caps.orderNotional()),
                            Objects.requireNonNullElse(position, caps.position()),
                            Objects.requireNonNullElse(openInterest, caps.openInterest())));
        }
    }

    private final MarketRegistry markets;
    private final MarketEvents events;
    private final Refusal refusal;

    public MarketLimitsHandler(MarketRegistry markets, MarketEvents events, Refusal refusal) {
        this.markets = markets;
        this.events = events;
        this.refusal = refusal;
    }

    public boolean set(Command command) {
        SetMarketLimitsDecoder request = command.as(new SetMarketLimitsDecoder());
        LimitsChange change = LimitsChange.of(request);
        ListedMarket market = refusal.checkOperator(command) ? markets.checkExists(request.market()) : null;
        if (market == null || !checkValues(change, market) || !checkKind(change, market.family)) {
            return false;
        }

        change.applyTo(market.useControls());
        market.dropControlsIfEmpty();
        events.updated(market);
        return true;
    }

    private boolean checkValues(LimitsChange change, ListedMarket market) {
        Decimal band = change.band;
        return refusal.check(!change.isEmpty(), INVALID_PARAMS, "op", "must name a limit to set")
                && refusal.check(
                        band == null || (band.asRate() >= 0 && band.asRate() < Rates.ONE),
                        INVALID_PARAMS,
                        "price_band",
                        "must be at least 0 and below 1, with at most 18 places")
                && checkFits(change.referencePrice, "reference_price", market.priceDecimals())
                && checkFits(change.orderQuantity, "max_order_quantity", market.quantityDecimals())
                && checkFits(change.orderNotional, "max_order_notional", market.quote.decimals)
                && checkFits(change.position, "max_position", market.quantityDecimals())
                && checkFits(change.openInterest, "max_open_interest", market.quantityDecimals());
    }

    private boolean checkFits(@Nullable Decimal value, String field, int places) {
        return value == null
                || (refusal.check(!value.isNegative(), INVALID_PARAMS, field, "must not be negative")
                        && refusal.check(
                                value.exponent() >= -Decimals.MAX_PLACES,
                                INVALID_PARAMS,
                                field,
                                "must have at most 18 places")
                        && refusal.check(
                                !value.toFixedPoint(places).isSaturated(),
                                INVALID_PARAMS,
                                field,
                                "must have at most 18 digits, and fit the market's numbers, which go up to",
                                NumericLimits.SUPPLY,
                                places));
    }

    private boolean checkKind(LimitsChange change, MarketFamily family) {
        String notInSpot = "must be left out for a spot market, which has no positions";
        return refusal.check(
                        family != MarketFamily.SPOT || change.position == null,
                        INVALID_PARAMS,
                        "max_position",
                        notInSpot)
                && refusal.check(
                        family != MarketFamily.SPOT || change.openInterest == null,
                        INVALID_PARAMS,
                        "max_open_interest",
                        notInSpot)
                && refusal.check(
                        family != MarketFamily.DERIVATIVE || change.referencePrice == null,
                        INVALID_PARAMS,
                        "reference_price",
                        "must be left out for a market whose band follows its mark price");
    }
}
