package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_MARKET_STATUS;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_SETTLEMENT;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketFamily;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.math.Decimal;
import io.uncross.protocol.sbe.ForceSettleMarketDecoder;
import io.uncross.protocol.sbe.MarketKind;
import org.jspecify.annotations.Nullable;

/** The proposal that closes a market at the start of the next block. */
public final class ForcedSettlements {
    private final MarketRegistry markets;
    private final PendingSettlements settlements;
    private final Refusal refusal;

    public ForcedSettlements(MarketRegistry markets, PendingSettlements settlements, Refusal refusal) {
        this.markets = markets;
        this.settlements = settlements;
        this.refusal = refusal;
    }

    @Nullable
    Proposal plan(Command command) {
        ForceSettleMarketDecoder force = command.as(new ForceSettleMarketDecoder());
        Decimal price = Decimal.of(force.price());
        ListedMarket named = markets.find(force.market());
        if (!(refusal.check(
                        price == null
                                || (price.isPositive() && !price.toFixedPoint(0).isSaturated()),
                        INVALID_SETTLEMENT,
                        "price",
                        "must be above 0, with at most 18 digits")
                && refusal.checkOperator(command)
                && markets.checkKind(named != null && named.family != MarketFamily.BINARY_OPTION))) {
            return null;
        }
        ListedMarket market = requireNonNull(named);
        return refusal.check(
                                price == null || market.kind != MarketKind.SPOT,
                                INVALID_SETTLEMENT,
                                "price",
                                "must be left out for a spot market")
                        && refusal.check(
                                !settlements.isScheduled(market),
                                INVALID_MARKET_STATUS,
                                "market",
                                "must not be due for settlement already")
                ? new Proposal(() -> settlements.schedule(market, price == null ? null : price.toFixedPoint(0)))
                : null;
    }
}
