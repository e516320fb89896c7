package io.uncross.engine.exchange;

import io.uncross.engine.controls.TradingModes;
import io.uncross.engine.derivatives.ConditionalOrderTrigger;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.RoundOutcome;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.risk.AutoLiquidation;
import io.uncross.engine.risk.MarketRescue;
import io.uncross.engine.risk.PerpetualFunding;
import io.uncross.engine.spot.SpotMatching;
import io.uncross.protocol.sbe.MarketKind;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The trading at the end of a block, step by step. Each step goes through the dirty markets, and looks at no others. */
final class BlockMatching {
    private final MarketRegistry markets;
    private final SpotMatching spot;
    private final DerivativeMatching derivatives;
    private final FeeDiscounts discounts;

    private final ConditionalOrderTrigger triggers;
    private final MarketRescue rescue;
    private final AutoLiquidation liquidation;
    private final PerpetualFunding funding;
    private final TradingModes modes;

    // Made once, so that a block allocates nothing.
    private final Function<DerivativeMarket, RoundOutcome> retryMarketPhase;
    private final Function<DerivativeMarket, RoundOutcome> retryAuction;

    BlockMatching(
            MarketRegistry markets,
            SpotMatching spot,
            DerivativeMatching derivatives,
            FeeDiscounts discounts,
            ConditionalOrderTrigger triggers,
            MarketRescue rescue,
            AutoLiquidation liquidation,
            PerpetualFunding funding,
            TradingModes modes) {
        this.markets = markets;
        this.spot = spot;
        this.derivatives = derivatives;
        this.discounts = discounts;
        this.triggers = triggers;
        this.rescue = rescue;
        this.liquidation = liquidation;
        this.funding = funding;
        this.modes = modes;
        retryMarketPhase = derivatives::settleMarketPhase;
        retryAuction = derivatives::rerunAuction;
    }

    void run() {
        fireTriggers(true);
        discounts.fixTiersOfPlacers();
        matchDerivativeMarketPhases();
        runSpotMarketPhases();
        fireTriggers(false);
        settleDerivativeMarketPhases();
        modes.endCalls();
        runSpotAuctions();
        runDerivativeAuctions();
        liquidation.run();
        addTradesToPremiums();
        markets.referencePrices.endBlock();
        discounts.addActivity();
    }

    private void fireTriggers(boolean ofMarketOrders) {
        for (DerivativeMarket market = firstDerivative(); market != null; market = after(market)) {
            triggers.fire(market, ofMarketOrders);
        }
    }

    private void matchDerivativeMarketPhases() {
        for (DerivativeMarket market = firstDerivative(); market != null; market = after(market)) {
            if (market.book.hasMarketOrders()) {
                derivatives.matchMarketPhase(market);
            }
        }
    }

    private void runSpotMarketPhases() {
        for (ListedMarket market = markets.dirty.first(); market != null; market = markets.dirty.after(market)) {
            if (market.kind == MarketKind.SPOT && market.book.hasMarketOrders()) {
                spot.runMarketPhase(market);
            }
        }
    }

    private void settleDerivativeMarketPhases() {
        for (DerivativeMarket market = firstDerivative(); market != null; market = after(market)) {
            if (market.book.hasMarketOrders()) {
                rescue.conclude(market, derivatives.settleMarketPhase(market), retryMarketPhase);
            }
        }
    }

    private void runSpotAuctions() {
        for (ListedMarket market = markets.dirty.first(); market != null; market = markets.dirty.after(market)) {
            if (market.kind == MarketKind.SPOT && market.book.isAuctionDue()) {
                spot.runAuction(market);
            }
        }
    }

    private void runDerivativeAuctions() {
        for (DerivativeMarket market = firstDerivative(); market != null; market = after(market)) {
            if (market.book.isAuctionDue()) {
                rescue.conclude(market, derivatives.runAuction(market), retryAuction);
            }
        }
    }

    private void addTradesToPremiums() {
        for (DerivativeMarket market = firstDerivative(); market != null; market = after(market)) {
            funding.endBlock(market);
        }
    }

    private @Nullable DerivativeMarket firstDerivative() {
        return (DerivativeMarket) markets.dirtyDerivatives.first();
    }

    private @Nullable DerivativeMarket after(DerivativeMarket market) {
        return (DerivativeMarket) markets.dirtyDerivatives.after(market);
    }
}
