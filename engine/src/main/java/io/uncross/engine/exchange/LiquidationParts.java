package io.uncross.engine.exchange;

import io.uncross.engine.derivatives.DerivativeOrderHandler;
import io.uncross.engine.derivatives.PositionValuation;
import io.uncross.engine.risk.AutoLiquidation;
import io.uncross.engine.risk.Deleveraging;
import io.uncross.engine.risk.LiquidationCancels;
import io.uncross.engine.risk.LiquidationEngine;
import io.uncross.engine.risk.MarketRescue;
import io.uncross.engine.risk.PartialLiquidation;

/** Makes the parts that liquidate, deleverage and rescue, which both a command and the end of a block use. */
record LiquidationParts(LiquidationEngine engine, MarketRescue rescue, AutoLiquidation automatic) {
    static LiquidationParts of(Exchange exchange, DerivativeOrderHandler derivatives) {
        PositionValuation valuation = new PositionValuation(exchange.parameters);
        LiquidationCancels cancels =
                new LiquidationCancels(exchange.markets, exchange.orders, exchange.derivativeMatching);
        Deleveraging deleveraging = new Deleveraging(
                valuation,
                cancels,
                exchange.derivativeMatching,
                exchange.ledger,
                exchange.positions,
                exchange.funds,
                exchange.orderEvents,
                exchange.events);
        MarketRescue rescue = new MarketRescue(exchange.poolCollector, valuation, deleveraging, exchange.settlements);
        LiquidationEngine engine = new LiquidationEngine(
                derivatives,
                exchange.derivativeMatching,
                exchange.orders,
                exchange.ledger,
                exchange.positions,
                exchange.funds,
                valuation,
                deleveraging,
                exchange.events,
                exchange.rules);
        PartialLiquidation partial =
                new PartialLiquidation(valuation, engine, exchange.ledger, exchange.positions, exchange.funds);
        return new LiquidationParts(
                engine,
                rescue,
                new AutoLiquidation(
                        exchange.markets,
                        exchange.liquidationIndexes,
                        valuation,
                        cancels,
                        partial,
                        deleveraging,
                        rescue,
                        exchange.parameters,
                        exchange.block));
    }
}
