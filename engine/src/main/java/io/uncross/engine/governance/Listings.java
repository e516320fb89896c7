package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_FEE_RATES;
import static io.uncross.protocol.sbe.ErrorCode.PROPOSAL_PENDING;

import io.uncross.engine.accounts.Balance;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.FeeTest;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Terms;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.incentives.Incentives;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.Parameter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.PostingReason;

/** What the launches of all kinds of market share: the fee test, the listing fee, and adding the market. */
final class Listings {
    /** Room below a price tick, for finer ticks, means and oracle prices. */
    private static final int LEAST_SPARE_PLACES = 4;

    /** With this many places, every price that an oracle may relay still fits. */
    private static final int USUAL_PLACES = 11;

    private static final int SPOT_SPARE_PLACES = 7;
    private static final int QUANTITY_SPARE_PLACES = 6;

    private final Core core;
    private final Incentives incentives;
    private final PendingProposals pending;

    Listings(Core core, Incentives incentives, PendingProposals pending) {
        this.core = core;
        this.incentives = incentives;
        this.pending = pending;
    }

    static int spotPriceDecimals(int tick) {
        return Math.max(
                0,
                Math.min(
                        Decimals.MAX_PLACES,
                        Math.max(LEAST_SPARE_PLACES - tick, Math.min(USUAL_PLACES, SPOT_SPARE_PLACES - tick))));
    }

    static int contractPriceDecimals(int tick) {
        return Math.min(Decimals.MAX_PLACES, Math.max(LEAST_SPARE_PLACES - tick, USUAL_PLACES));
    }

    static int contractQuantityDecimals(int tick) {
        return Math.max(0, Math.min(Decimals.MAX_PLACES, QUANTITY_SPARE_PLACES - tick));
    }

    /** Whether the fee recipients get all the fees of a new market in this quote denom. */
    boolean paysFullShare(String quoteDenom) {
        return core.parameters.isOn(Parameter.NATIVE_QUOTE_FULL_RELAYER_SHARE) && core.denoms.isNative(quoteDenom);
    }

    long relayerShare(String quoteDenom) {
        return paysFullShare(quoteDenom) ? Rates.ONE : core.parameters.get(Parameter.RELAYER_FEE_SHARE_RATE);
    }

    void requireFeeTest(Terms terms, String quoteDenom) {
        Forms.ratesInOrder(terms.makerRate(), terms.takerRate());
        boolean passes = FeeTest.passes(
                terms, core.denoms.isNative(quoteDenom), incentives.discounts.topTakerDiscount(), core.parameters);
        require(
                passes,
                INVALID_FEE_RATES,
                "maker_fee_rate",
                "and the taker rate must, after the relayer's share and any rebate, leave the venue",
                core.parameters.get(Parameter.MINIMAL_PROTOCOL_FEE_RATE),
                Rates.PLACES);
    }

    void requireNotReserved(String hash) {
        require(
                !pending.reserves(hash),
                PROPOSAL_PENDING,
                "ticker",
                "must not be for a market that a pending proposal would launch");
    }

    /** Checks that the sender can pay a listing fee, and returns the payment. */
    Runnable listingFee(Command command, Parameter fee) {
        Denom denom = RefusedException.found(
                core.denoms.nativeDenom(),
                INSUFFICIENT_FUNDS,
                "sender",
                "must pay the listing fee in the native denom, and none is registered");
        Balance wallet = core.accounts.get(command.sender()).wallet.of(denom);
        long units = core.parameters.nativeUnits(fee, denom.decimals);
        require(
                wallet.available() >= units,
                INSUFFICIENT_FUNDS,
                "sender",
                "must have the listing fee in its wallet, in the native denom",
                units,
                denom.decimals);
        return () -> core.ledger.move(PostingReason.LISTING_FEE, wallet, denom.communityPool, units);
    }

    void add(Market market) {
        core.markets.add(market);
        incentives.qualify(market);
        core.marketEvents.updated(market);
    }
}
