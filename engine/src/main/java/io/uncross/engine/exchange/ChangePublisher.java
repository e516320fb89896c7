package io.uncross.engine.exchange;

import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.PositionKeeper;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.Redemptions;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketEvents;
import io.uncross.engine.market.MarketRegistry;

/** Publishes what has changed, once and with its final value: at the end of a block, or after a command outside one. */
final class ChangePublisher {
    private final MarketRegistry markets;
    private final MarketEvents marketEvents;
    private final Ledger ledger;
    private final DerivativeMatching matching;
    private final PositionKeeper positions;
    private final Redemptions redemptions;
    private final DerivativeMarkets derivatives;

    ChangePublisher(
            MarketRegistry markets,
            MarketEvents marketEvents,
            Ledger ledger,
            DerivativeMatching matching,
            PositionKeeper positions,
            Redemptions redemptions,
            DerivativeMarkets derivatives) {
        this.markets = markets;
        this.marketEvents = marketEvents;
        this.ledger = ledger;
        this.matching = matching;
        this.positions = positions;
        this.redemptions = redemptions;
        this.derivatives = derivatives;
    }

    void afterBlock() {
        for (ListedMarket market = markets.dirty.first(); market != null; market = markets.dirty.after(market)) {
            finish(market);
        }
        ledger.publishChanges();
    }

    void afterCommandOutsideBlock() {
        for (ListedMarket market = markets.dirty.first(); market != null; market = markets.dirty.after(market)) {
            marketEvents.publishBook(market);
        }
        ledger.publishChanges();
    }

    /** A market's last steps of the block come just before its own changes are published. */
    private void finish(ListedMarket market) {
        boolean hasWorkLeft = false;
        if (market instanceof DerivativeMarket derivative) {
            matching.endBlock(derivative);
            positions.publishChanges(derivative);
            derivatives.retryMark(derivative);
            InsuranceFund fund = derivative.fund();
            if (fund != null) {
                redemptions.payIfClosed(fund);
            }
            // Orders may be left to fire if an update has just made it active, or given it another feed.
            hasWorkLeft = derivative.hasTriggeredOrders() || derivative.liquidationIndex.hasWork();
        }
        marketEvents.publishBook(market);
        if (!hasWorkLeft) {
            markets.markClean(market);
        }
    }
}
