package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;

import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Names;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Terms;
import io.uncross.engine.events.Command;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Limits;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.spot.SpotDesk;
import io.uncross.engine.spot.SpotMarket;
import io.uncross.protocol.MarketIds;
import io.uncross.protocol.sbe.InstantSpotMarketLaunchDecoder;
import io.uncross.protocol.sbe.LaunchSpotMarketDecoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.SpotListingFieldsDecoder;

/** Launches spot markets: by the operator's proposal, or by anyone for a fee. */
final class SpotLaunches {
    private final Core core;
    private final Listings listings;
    private final SpotDesk desk;

    SpotLaunches(Core core, Listings listings, SpotDesk desk) {
        this.core = core;
        this.listings = listings;
        this.desk = desk;
    }

    Proposal propose(Command command) {
        LaunchSpotMarketDecoder launch = command.as(new LaunchSpotMarketDecoder());
        SpotListingFieldsDecoder listing = launch.listing();
        Forms.Ticks ticks = checkForm(listing);
        Decimal maker = Decimal.of(launch.makerFeeRate());
        Decimal taker = Decimal.of(launch.takerFeeRate());
        require(
                (maker == null) == (taker == null),
                INVALID_FEE_RATES,
                maker == null ? "maker_fee_rate" : "taker_fee_rate",
                "must be given with the other rate");
        Terms terms = defaultTerms(listing, ticks);
        if (maker != null && taker != null) {
            terms = ticks.terms(Forms.makerRate(maker), Forms.takerRate(taker), terms.relayerShare());
            Forms.ratesInOrder(terms.makerRate(), terms.takerRate());
        }
        command.requireOperator();
        return plan(listing, terms);
    }

    void launchInstantly(Command command) {
        SpotListingFieldsDecoder listing =
                command.as(new InstantSpotMarketLaunchDecoder()).listing();
        Forms.Ticks ticks = checkForm(listing);
        listings.requireNotReserved(hash(listing));
        Proposal launch = plan(listing, defaultTerms(listing, ticks));
        listings.listingFee(command, Parameter.SPOT_MARKET_INSTANT_LISTING_FEE).run();
        launch.effect().run();
    }

    private static Forms.Ticks checkForm(SpotListingFieldsDecoder listing) {
        Forms.ticker(listing.ticker());
        Names.requireLength(listing.baseDenom(), Limits.NAME_BYTES, INVALID_DENOM, "base_denom");
        Names.requireLength(listing.quoteDenom(), Limits.NAME_BYTES, INVALID_DENOM, "quote_denom");
        require(
                !listing.baseDenom().equals(listing.quoteDenom()),
                INVALID_DENOM,
                "quote_denom",
                "must differ from base_denom");
        return Forms.ticks(listing.ticks());
    }

    /** A market that gives all its fees away has nothing to pay a rebate from. */
    private Terms defaultTerms(SpotListingFieldsDecoder listing, Forms.Ticks ticks) {
        long maker = core.parameters.get(Parameter.DEFAULT_SPOT_MAKER_FEE_RATE);
        return ticks.terms(
                listings.paysFullShare(listing.quoteDenom()) ? Math.max(0, maker) : maker,
                core.parameters.get(Parameter.DEFAULT_SPOT_TAKER_FEE_RATE),
                listings.relayerShare(listing.quoteDenom()));
    }

    private Proposal plan(SpotListingFieldsDecoder fields, Terms terms) {
        listings.requireFeeTest(terms, fields.quoteDenom());
        Denom base = core.denoms.registered(fields.baseDenom(), "base_denom");
        Denom quote = core.denoms.registered(fields.quoteDenom(), "quote_denom");
        Listing listing = new Listing(
                MarketKind.SPOT,
                fields.ticker(),
                hash(fields),
                quote,
                Listings.spotPriceDecimals(terms.priceTick()),
                base.decimals,
                terms);
        Forms.ticksFit(terms, listing.priceDecimals(), listing.quantityDecimals());
        core.markets.requireNew(listing.hash(), listing.ticker());
        return new Proposal(() -> listings.add(new SpotMarket(listing, base, core.markets, desk.pool)), listing.hash());
    }

    private static String hash(SpotListingFieldsDecoder listing) {
        return MarketIds.spot(listing.baseDenom(), listing.quoteDenom());
    }
}
