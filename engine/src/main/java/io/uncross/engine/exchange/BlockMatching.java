package io.uncross.engine.exchange;

import io.uncross.engine.derivatives.ConditionalOrderTrigger;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.incentives.FeeDiscounts;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.risk.PerpetualFunding;
import io.uncross.engine.spot.SpotMatching;
import io.uncross.protocol.sbe.MarketKind;
import java.util.List;
import java.util.function.Consumer;

/** The trading at the end of a block, step by step. Each step goes through the dirty markets, and looks at no others. */
final class BlockMatching {
    private final MarketRegistry markets;
    private final SpotMatching spot;
    private final DerivativeMatching derivatives;
    private final FeeDiscounts discounts;

    /** Bound once, so that running them allocates nothing. */
    private final List<Consumer<ListedMarket>> steps;

    private final Consumer<ListedMarket> triggerMarketOrders;

    BlockMatching(
            MarketRegistry markets,
            SpotMatching spot,
            DerivativeMatching derivatives,
            FeeDiscounts discounts,
            ConditionalOrderTrigger triggers,
            PerpetualFunding funding) {
        this.markets = markets;
        this.spot = spot;
        this.derivatives = derivatives;
        this.discounts = discounts;
        triggerMarketOrders = inDerivatives(market -> triggers.fire(market, true));
        steps = List.of(
                inDerivatives(this::matchMarketPhase),
                this::runSpotMarketPhase,
                inDerivatives(market -> triggers.fire(market, false)),
                inDerivatives(this::settleMarketPhase),
                this::runSpotAuction,
                inDerivatives(this::runAuction),
                inDerivatives(funding::endBlock));
    }

    void run() {
        markets.forEachDirty(triggerMarketOrders);
        discounts.fixTiersOfPlacers();
        for (int i = 0; i < steps.size(); i++) {
            markets.forEachDirty(steps.get(i));
        }
        discounts.addActivity();
    }

    private void matchMarketPhase(DerivativeMarket market) {
        if (market.book.hasMarketOrders()) {
            derivatives.matchMarketPhase(market);
        }
    }

    private void settleMarketPhase(DerivativeMarket market) {
        if (market.book.hasMarketOrders()) {
            derivatives.settleMarketPhase(market);
        }
    }

    private void runAuction(DerivativeMarket market) {
        if (market.book.isAuctionDue()) {
            derivatives.runAuction(market);
        }
    }

    private void runSpotMarketPhase(ListedMarket market) {
        if (market.kind == MarketKind.SPOT && market.book.hasMarketOrders()) {
            spot.runMarketPhase(market);
        }
    }

    private void runSpotAuction(ListedMarket market) {
        if (market.kind == MarketKind.SPOT && market.book.isAuctionDue()) {
            spot.runAuction(market);
        }
    }

    private static Consumer<ListedMarket> inDerivatives(Consumer<DerivativeMarket> step) {
        return market -> {
            if (market instanceof DerivativeMarket derivative) {
                step.accept(derivative);
            }
        };
    }
}
