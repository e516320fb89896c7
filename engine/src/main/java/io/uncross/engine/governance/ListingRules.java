package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static io.uncross.protocol.sbe.ErrorCode.PROPOSAL_PENDING;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.incentives.FeeRateValidator;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketParams;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.MarketStatus;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.TickFieldsDecoder;
import java.util.Objects;

/** What the launches of all kinds of market share: the fee test, the listing fee, and adding the market. */
public final class ListingRules {
    private final MarketParamsValidator validator;
    private final PendingProposals pending;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final MarketRegistry markets;
    private final Incentives incentives;
    private final Parameters parameters;
    private final Refusal refusal;

    public ListingRules(
            MarketParamsValidator validator,
            PendingProposals pending,
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            MarketRegistry markets,
            Incentives incentives,
            Parameters parameters,
            Refusal refusal) {
        this.validator = validator;
        this.pending = pending;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.markets = markets;
        this.incentives = incentives;
        this.parameters = parameters;
        this.refusal = refusal;
    }

    /** The first parameters of a market, from values that have been checked. */
    MarketParams firstParams(TickFieldsDecoder ticks, long makerRate, long takerRate, String quoteDenom) {
        return new MarketParams(
                makerRate,
                takerRate,
                paysFullShare(quoteDenom) ? Rates.ONE : parameters.get(Parameter.RELAYER_FEE_SHARE_RATE),
                Decimal.of(ticks.minPriceTickSize()).exponent(),
                Decimal.of(ticks.minQuantityTickSize()).exponent(),
                Objects.requireNonNullElse(Decimal.of(ticks.minNotional()), Decimal.ZERO),
                MarketStatus.ACTIVE);
    }

    /** Whether the fee recipients get all the fees of a new market in this quote denom. */
    boolean paysFullShare(String quoteDenom) {
        return parameters.isOn(Parameter.NATIVE_QUOTE_FULL_RELAYER_SHARE) && denoms.isNative(quoteDenom);
    }

    boolean checkFeeTest(MarketParams params, String quoteDenom) {
        return validator.checkFeeRateOrder(params.makerRate(), params.takerRate())
                && refusal.check(
                        FeeRateValidator.passes(
                                params,
                                denoms.isNative(quoteDenom),
                                incentives.discounts.topTakerDiscount(),
                                parameters),
                        INVALID_FEE_RATES,
                        "maker_fee_rate",
                        "and the taker rate must, after the relayer's share and any rebate, leave the venue",
                        parameters.get(Parameter.MINIMAL_PROTOCOL_FEE_RATE),
                        Rates.PLACES);
    }

    boolean checkNotReserved(String hash) {
        return refusal.check(
                !pending.reserves(hash),
                PROPOSAL_PENDING,
                "ticker",
                "must not be for a market that a pending proposal would launch");
    }

    /** The listing's scale holds its ticks, and no market has its id or its ticker. */
    boolean checkListing(MarketListing listing) {
        return validator.checkTicksFit(listing.params(), listing.priceDecimals(), listing.quantityDecimals())
                && markets.checkNew(listing.hash(), listing.ticker());
    }

    boolean checkListingFee(int sender, Parameter fee) {
        Denom denom = refusal.checkFound(
                denoms.nativeDenom(),
                INSUFFICIENT_FUNDS,
                "sender",
                "must pay the listing fee in the native denom, and none is registered");
        if (denom == null) {
            return false;
        }
        long units = parameters.nativeUnits(fee, denom.decimals);
        return refusal.check(
                accounts.get(sender).wallet.of(denom).available() >= units,
                INSUFFICIENT_FUNDS,
                "sender",
                "must have the listing fee in its wallet, in the native denom",
                units,
                denom.decimals);
    }

    void payListingFee(int sender, Parameter fee) {
        Denom denom = requireNonNull(denoms.nativeDenom());
        ledger.move(
                PostingReason.LISTING_FEE,
                accounts.get(sender).wallet.of(denom),
                denom.communityPool,
                parameters.nativeUnits(fee, denom.decimals));
    }

    void launch(ListedMarket market) {
        markets.launch(market);
        incentives.qualify(market);
    }
}
