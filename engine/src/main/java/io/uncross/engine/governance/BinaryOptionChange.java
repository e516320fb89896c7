package io.uncross.engine.governance;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_EXPIRY;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Closings;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.engine.risk.Risk;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AdminUpdateBinaryOptionsMarketDecoder;
import io.uncross.protocol.sbe.MarketStatus;

/** What the admin of a binary option asks for: new times, or a settlement. */
final class BinaryOptionChange {
    private static final long NOT_GIVEN = AdminUpdateBinaryOptionsMarketDecoder.expiryNullValue();
    private static final long REFUND = -Rates.ONE;

    final int marketId;
    private final long expiry;
    private final long settlementTime;
    private final boolean demolishes;
    private final long settlementPrice;

    /** Checks the form. */
    BinaryOptionChange(AdminUpdateBinaryOptionsMarketDecoder update) {
        marketId = update.market();
        expiry = update.expiry();
        settlementTime = update.settlementTime();
        demolishes = update.status() == MarketStatus.DEMOLISHED;
        Decimal price = Decimal.of(update.settlementPrice());
        settlementPrice = price == null ? REFUND : price.asRate();
        require(
                expiry == NOT_GIVEN || settlementTime == NOT_GIVEN || expiry < settlementTime,
                INVALID_EXPIRY,
                "expiry",
                "must be before the settlement_time");
        require(
                settlementPrice == REFUND || (settlementPrice >= 0 && settlementPrice <= Rates.ONE),
                INVALID_PRICE,
                "settlement_price",
                "must be from 0 to 1, or -1 for a refund");
        require(
                demolishes || (update.status() == MarketStatus.NONE && price == null),
                INVALID_MARKET_STATUS,
                "status",
                "must be demolished if it, or a settlement_price, is given");
    }

    void checkAgainst(DerivativeMarket market, int sender, long now) {
        Maturity maturity = market.maturity;
        require(
                sender == maturity.admin || sender == Templates.OPERATOR,
                UNAUTHORIZED,
                "sender",
                "must be the market's admin or the operator");
        require(
                market.terms().status() != MarketStatus.DEMOLISHED,
                INVALID_MARKET_STATUS,
                "market",
                "must not be demolished");
        require(
                expiry == NOT_GIVEN || (expiry > now && market.isActive()),
                INVALID_EXPIRY,
                "expiry",
                "must be after the time of this block, in a market that is still active");
        long nextExpiry = expiry == NOT_GIVEN ? maturity.expiry : expiry;
        require(
                settlementTime == NOT_GIVEN
                        || (settlementTime > Math.max(now, nextExpiry) && settlementTime <= Templates.MAX_TIME),
                INVALID_SETTLEMENT,
                "settlement_time",
                "must be after both the time of this block and the expiry");
        require(
                settlementTime != NOT_GIVEN || nextExpiry < maturity.settlementTime,
                INVALID_EXPIRY,
                "expiry",
                "must be before the settlement time",
                maturity.settlementTime,
                0);
    }

    void applyTo(DerivativeMarket market, Core core, Risk risk, Closings closings) {
        if (expiry != NOT_GIVEN) {
            market.maturity.expiry = expiry;
        }
        if (settlementTime != NOT_GIVEN) {
            market.maturity.settlementTime = settlementTime;
        }
        if (demolishes) {
            closings.schedule(
                    market,
                    settlementPrice == REFUND ? null : new Exact().setProduct(settlementPrice, 1, -Rates.PLACES));
        }
        risk.schedule(market);
        core.marketEvents.updated(market);
    }
}
