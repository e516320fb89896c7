package io.uncross.engine.risk;

import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.PendingSettlements;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import java.util.Objects;

/** What falls due in a market by itself, and the ways in which one ends: halted, forced shut, or at its expiry. */
public final class MarketLifecycle {
    private final MarketRegistry markets;
    private final OrderManager orders;
    private final PendingSettlements pending;
    private final FinalSettlement settlement;
    private final PerpetualFunding funding;

    private final FuturesExpiry futures;
    private final BinaryOptionExpiry options;

    public MarketLifecycle(
            MarketRegistry markets,
            OrderManager orders,
            PendingSettlements pending,
            FinalSettlement settlement,
            PerpetualFunding funding,
            Parameters parameters,
            CurrentBlock block) {
        this.markets = markets;
        this.orders = orders;
        this.pending = pending;
        this.settlement = settlement;
        this.funding = funding;
        futures = new FuturesExpiry(markets, settlement, parameters, block);
        options = new BinaryOptionExpiry(markets, orders, settlement, block);
    }

    /** Puts a market on the schedule of its kind: at its launch, and whenever its times or its status change. */
    public void schedule(DerivativeMarket market) {
        switch (market.kind) {
            case PERPETUAL -> funding.schedule(market);
            case EXPIRY_FUTURE -> futures.schedule(market);
            default -> options.schedule(market);
        }
    }

    /** A mean over two feeds would mean nothing, so a window that is open starts again when the feed changes. */
    public void noteNewFeed(DerivativeMarket market) {
        if (market.maturity.isWindowOpen()) {
            futures.openWindow(market);
        }
    }

    /** Closes the markets that were forced or halted in the last block, and then those whose time has come. */
    public void closeMarkets() {
        List<PendingSettlements.PendingSettlement> due = pending.takeAll();
        for (int i = 0; i < due.size(); i++) {
            if (due.get(i).market().kind == MarketKind.SPOT) {
                orders.cancelAll(due.get(i).market());
                markets.setStatus(due.get(i).market(), MarketStatus.PAUSED);
            }
        }
        for (int i = 0; i < due.size(); i++) {
            if (due.get(i).market() instanceof DerivativeMarket market && !market.isBinary()) {
                settle(market, due.get(i));
            }
        }
        futures.beginBlock();
        options.beginBlock(due);
    }

    private void settle(DerivativeMarket market, PendingSettlements.PendingSettlement due) {
        settlement.settle(market, Objects.requireNonNullElse(due.price(), market.markPrice()), 0);
        if (market.kind == MarketKind.EXPIRY_FUTURE) {
            market.maturity.markSettled();
        }
        MarketStatus afterHalt = market.isClosed() ? market.params().status() : MarketStatus.PAUSED;
        markets.setStatus(market, due.isHalt() ? afterHalt : MarketStatus.DEMOLISHED);
    }
}
