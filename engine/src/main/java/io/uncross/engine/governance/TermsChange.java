package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;

import io.uncross.engine.book.Market;
import io.uncross.engine.book.Terms;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.MarketUpdateFieldsDecoder;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values that an update of any market may give. What it leaves out stays as the market has it. */
final class TermsChange {
    private final @Nullable Decimal makerRate;
    private final @Nullable Decimal takerRate;
    private final @Nullable Decimal relayerShare;
    private final @Nullable Decimal priceTick;
    private final @Nullable Decimal quantityTick;
    private final @Nullable Decimal minNotional;
    private final MarketStatus status;

    TermsChange(MarketUpdateFieldsDecoder update) {
        makerRate = Decimal.of(update.makerFeeRate());
        takerRate = Decimal.of(update.takerFeeRate());
        relayerShare = Decimal.of(update.relayerFeeShareRate());
        priceTick = Decimal.of(update.minPriceTickSize());
        quantityTick = Decimal.of(update.minQuantityTickSize());
        minNotional = Decimal.of(update.minNotional());
        status = update.status();
    }

    boolean isEmpty() {
        return status == MarketStatus.NONE
                && Stream.of(makerRate, takerRate, relayerShare, priceTick, quantityTick, minNotional)
                        .allMatch(Objects::isNull);
    }

    /** The given value, which the check turns into a number or refuses; or else the present one. */
    static long orElse(@Nullable Decimal given, ToLongFunction<Decimal> check, long present) {
        return given == null ? present : check.applyAsLong(given);
    }

    void checkRates() {
        orElse(makerRate, Forms::makerRate, 0);
        orElse(takerRate, Forms::takerRate, 0);
        orElse(relayerShare, TermsChange::share, 0);
    }

    void checkSizes() {
        orElse(priceTick, Forms::priceTick, 0);
        orElse(quantityTick, Forms::quantityTick, 0);
        if (minNotional != null) {
            Forms.minNotional(minNotional);
        }
    }

    void checkStatus() {
        require(
                status != MarketStatus.UNRECOGNISED,
                INVALID_MARKET_STATUS,
                "status",
                "must be active, paused, demolished or expired");
    }

    /** The terms that the market would have. */
    Terms filledIn(Market market) {
        Terms now = market.terms();
        Terms next = new Terms(
                orElse(makerRate, Forms::makerRate, now.makerRate()),
                orElse(takerRate, Forms::takerRate, now.takerRate()),
                orElse(relayerShare, TermsChange::share, now.relayerShare()),
                (int) orElse(priceTick, Forms::priceTick, now.priceTick()),
                (int) orElse(quantityTick, Forms::quantityTick, now.quantityTick()),
                minNotional == null ? now.minNotional() : Forms.minNotional(minNotional),
                status == MarketStatus.NONE ? now.status() : status);
        Forms.ticksFit(next, market.priceDecimals, market.quantityDecimals);
        return next;
    }

    private static long share(Decimal share) {
        return Forms.within(share, 0, Rates.ONE, INVALID_FEE_RATES, "relayer_fee_share_rate", "must be from 0 to 1");
    }
}
