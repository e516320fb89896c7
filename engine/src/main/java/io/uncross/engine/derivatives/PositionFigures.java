package io.uncross.engine.derivatives;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import io.uncross.protocol.sbe.PositionUpdateV1Encoder;
import java.util.stream.Stream;

/** What a trader wants to know of a position at the mark price. No rule depends on it, and only a query asks for it. */
public final class PositionFigures {
    private final DerivativePosition funded = new DerivativePosition();
    private final FixedPoint notional = new FixedPoint();
    private final FixedPoint profit = new FixedPoint();
    private final FixedPoint worth = new FixedPoint();
    /** How far the worth is above the maintenance margin; or for a cross position, how far its pool's equity is. */
    private final FixedPoint surplus = new FixedPoint();

    private final FixedPoint scratch = new FixedPoint();

    /** Whether its positions have a mark price, and can be liquidated. */
    public static boolean existIn(DerivativeMarket market) {
        return !market.isBinary() && market.mark != OrderBook.NO_PRICE;
    }

    /** The share of the mark price by which it is short of the liquidation price, or past it if negative, as a rate. */
    public long distanceToLiquidation(DerivativeAccount account) {
        DerivativeMarket market = value(account);
        return moveToLiquidation(market).timesRatio(Rates.ONE, market.mark).floor();
    }

    /** Fills in the fields that version 1 of the schema added. */
    void describe(DerivativeAccount account, PositionUpdateV1Encoder update) {
        if (!existIn(account.market())) {
            Stream.of(
                            update.markPrice(),
                            update.unrealisedProfit(),
                            update.fundingOwed(),
                            update.marginRatio(),
                            update.liquidationPrice(),
                            update.bankruptcyPrice())
                    .forEach(Decimals::putAbsent);
            return;
        }
        DerivativeMarket market = value(account);
        Decimals.put(update.markPrice(), market.mark, market.priceDecimals());
        Decimals.put(update.unrealisedProfit(), profit.floor(), market.quote.decimals);
        Decimals.put(update.fundingOwed(), account.position.margin - funded.margin, market.quote.decimals);
        market.priceOf(scratch, worth, funded.quantity)
                .timesRatio(1, market.mark)
                .putInto(update.marginRatio());
        putPriceAfterLoss(
                update.liquidationPrice(), market, moveToLiquidation(market).ceil());
        putPriceAfterLoss(
                update.bankruptcyPrice(),
                market,
                market.priceOf(scratch, worth, funded.quantity).floor());
    }

    private DerivativeMarket value(DerivativeAccount account) {
        DerivativeMarket market = account.market();
        market.applyFunding(funded.copy(account.position));
        market.notional(notional, market.mark, funded.quantity);
        funded.profitFrom(profit.set(notional));
        worth.set(profit).add(funded.margin);
        surplus.set(worth).subtract(scratch.set(notional).times(market.ratios.maintenance()));
        CrossPool pool = account.pool();
        if (pool != null && funded.isOpen()) {
            PoolValuation valuation = pool.valuation();
            worth.set(valuation.worth(account));
            surplus.set(valuation.equity()).add(-valuation.maintenance());
        }
        return market;
    }

    /** The move of the mark price that uses up the surplus. The maintenance margin moves with the price too. */
    private FixedPoint moveToLiquidation(DerivativeMarket market) {
        long maintenance = market.ratios.maintenance();
        return market.priceOf(scratch, surplus, funded.quantity)
                .timesRatio(Rates.ONE, funded.isLong ? Rates.ONE - maintenance : Rates.ONE + maintenance);
    }

    /** Writes the mark price after a move against the position, unless no price is that low or that high. */
    private void putPriceAfterLoss(OptionalDecimalEncoder field, DerivativeMarket market, long move) {
        long price = funded.isLong ? market.mark - move : market.mark + move;
        if (price <= 0 || price >= FixedPoint.SATURATED) {
            Decimals.putAbsent(field);
        } else {
            Decimals.put(field, price, market.priceDecimals());
        }
    }
}
