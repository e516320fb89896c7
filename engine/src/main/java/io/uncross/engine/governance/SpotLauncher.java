package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.engine.spot.SpotMarkets;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.sbe.InstantSpotMarketLaunchDecoder;
import io.uncross.protocol.sbe.LaunchSpotMarketDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.SpotListingFieldsDecoder;
import org.jspecify.annotations.Nullable;

/** Launches spot markets: by the operator's proposal, or by anyone for a fee. */
public final class SpotLauncher {
    private final ListingRules listings;
    private final MarketParamsValidator validator;
    private final SpotMarkets spotMarkets;
    private final Denoms denoms;
    private final Parameters parameters;
    private final Refusal refusal;

    public SpotLauncher(
            ListingRules listings,
            MarketParamsValidator validator,
            SpotMarkets spotMarkets,
            Denoms denoms,
            Parameters parameters,
            Refusal refusal) {
        this.listings = listings;
        this.validator = validator;
        this.spotMarkets = spotMarkets;
        this.denoms = denoms;
        this.parameters = parameters;
        this.refusal = refusal;
    }

    @Nullable
    Proposal plan(Command command) {
        LaunchSpotMarketDecoder launch = command.as(new LaunchSpotMarketDecoder());
        SpotListingFieldsDecoder fields = launch.listing();
        Decimal maker = Decimal.of(launch.makerFeeRate());
        Decimal taker = Decimal.of(launch.takerFeeRate());
        if (!(checkForm(fields)
                && refusal.check(
                        (maker == null) == (taker == null),
                        INVALID_FEE_RATES,
                        maker == null ? "maker_fee_rate" : "taker_fee_rate",
                        "must be given with the other rate"))) {
            return null;
        }
        if (maker == null || taker == null) {
            return refusal.checkOperator(command) ? plan(fields, defaultParams(fields)) : null;
        }
        return validator.checkFeeRates(maker, taker)
                        && validator.checkFeeRateOrder(maker.asRate(), taker.asRate())
                        && refusal.checkOperator(command)
                ? plan(
                        fields,
                        listings.firstParams(fields.ticks(), maker.asRate(), taker.asRate(), fields.quoteDenom()))
                : null;
    }

    public boolean launchInstantly(Command command) {
        SpotListingFieldsDecoder fields =
                command.as(new InstantSpotMarketLaunchDecoder()).listing();
        Proposal launch = checkForm(fields) && listings.checkNotReserved(hash(fields))
                ? plan(fields, defaultParams(fields))
                : null;
        if (launch == null || !listings.checkListingFee(command.sender(), Parameter.SPOT_MARKET_INSTANT_LISTING_FEE)) {
            return false;
        }
        listings.payListingFee(command.sender(), Parameter.SPOT_MARKET_INSTANT_LISTING_FEE);
        launch.effect().run();
        return true;
    }

    private boolean checkForm(SpotListingFieldsDecoder fields) {
        return validator.checkTicker(fields.ticker())
                && validator.checkDenomName(fields.baseDenom(), "base_denom")
                && validator.checkDenomName(fields.quoteDenom(), "quote_denom")
                && refusal.check(
                        !fields.baseDenom().equals(fields.quoteDenom()),
                        INVALID_DENOM,
                        "quote_denom",
                        "must differ from base_denom")
                && validator.checkSizes(fields.ticks());
    }

    /** A market that gives all its fees away has nothing to pay a rebate from. */
    private MarketParams defaultParams(SpotListingFieldsDecoder fields) {
        long maker = parameters.get(Parameter.DEFAULT_SPOT_MAKER_FEE_RATE);
        return listings.firstParams(
                fields.ticks(),
                listings.paysFullShare(fields.quoteDenom()) ? Math.max(0, maker) : maker,
                parameters.get(Parameter.DEFAULT_SPOT_TAKER_FEE_RATE),
                fields.quoteDenom());
    }

    private @Nullable Proposal plan(SpotListingFieldsDecoder fields, MarketParams params) {
        if (!(listings.checkFeeTest(params, fields.quoteDenom())
                && denoms.checkRegistered(fields.baseDenom(), "base_denom")
                && denoms.checkRegistered(fields.quoteDenom(), "quote_denom"))) {
            return null;
        }
        Denom base = denoms.get(fields.baseDenom());
        MarketListing listing = new MarketListing(
                MarketKind.SPOT,
                fields.ticker(),
                hash(fields),
                denoms.get(fields.quoteDenom()),
                MarketScales.spotPriceDecimals(params.priceTick()),
                base.decimals,
                params);
        return listings.checkListing(listing)
                ? new Proposal(() -> listings.launch(spotMarkets.create(listing, base)), listing.hash())
                : null;
    }

    private static String hash(SpotListingFieldsDecoder fields) {
        return MarketIds.spot(fields.baseDenom(), fields.quoteDenom());
    }
}
