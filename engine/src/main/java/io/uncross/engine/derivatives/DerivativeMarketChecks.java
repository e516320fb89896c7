package io.uncross.engine.derivatives;

import io.uncross.engine.command.Refusal;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.SubaccountIdDecoder;
import org.jspecify.annotations.Nullable;

/** What several commands need of a derivative market: a price that can be trusted, or a subaccount's position. */
public final class DerivativeMarketChecks {
    private DerivativeMarketChecks() {}

    public static boolean checkFresh(DerivativeMarket market, long now, Refusal refusal) {
        return switch (market.staleReason(now)) {
            case OUT_OF_RANGE ->
                refusal.because(
                        ErrorCode.STALE_ORACLE_PRICE, "market", "must have numbers that can hold its feed's price");
            case HELD ->
                refusal.because(
                        ErrorCode.STALE_ORACLE_PRICE, "market", "must have a feed that is not holding a wild price");
            case TOO_OLD ->
                refusal.because(
                        ErrorCode.STALE_ORACLE_PRICE,
                        "market",
                        "must have a mark price no older, in seconds, than its max_price_age",
                        market.maxPriceAge,
                        0);
            case NONE, NULL_VAL -> true;
        };
    }

    /** The account of a subaccount that has a position in the market. */
    public static @Nullable DerivativeAccount checkPosition(
            DerivativeMarket market, SubaccountIdDecoder subaccount, String field, Refusal refusal) {
        DerivativeAccount holder =
                market.findAccount(subaccount.account(), subaccount.number()) instanceof DerivativeAccount account
                                && account.position.isOpen()
                        ? account
                        : null;
        return refusal.checkFound(holder, ErrorCode.NO_POSITION, field, "must have a position in this market");
    }
}
