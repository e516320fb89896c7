package io.uncross.engine.risk;

import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Closings;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeDesk;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMatching;
import io.uncross.engine.derivatives.Maturity;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MarketStatus;
import java.util.List;
import java.util.Objects;

/** What stands between leverage and loss: prices, funding, liquidation, and the ways in which a market ends. */
public final class Risk {
    public final Oracle oracle;
    public final HourlyFunding funding;
    public final Liquidations liquidations;

    private final Core core;
    private final InsuranceFunds funds;
    private final Closings closings;
    private final Expiries expiries;
    private final BinaryExpiries binaries;

    public Risk(Core core, Contracts contracts, DerivativeDesk desk, DerivativeMatching matching) {
        this.core = core;
        funds = contracts.funds;
        closings = matching.closings;
        oracle = new Oracle(core, contracts);
        funding = new HourlyFunding(core);
        liquidations = new Liquidations(core, desk, matching, funds);
        expiries = new Expiries(core, funds);
        binaries = new BinaryExpiries(core, funds);
    }

    /** Puts a market on the schedule of its kind: at its launch, and whenever its times or its status change. */
    public void schedule(DerivativeMarket market) {
        switch (market.kind) {
            case PERPETUAL -> funding.schedule(market);
            case EXPIRY_FUTURE -> expiries.schedule(market);
            default -> binaries.schedule(market);
        }
    }

    /** A mean over two feeds would mean nothing, so a window that is open starts again when the feed changes. */
    public void noteNewFeed(DerivativeMarket market) {
        if (market.maturity.windowOpenedAt != Maturity.NEVER) {
            expiries.openWindow(market);
        }
    }

    /** Closes the markets that were forced or halted in the last block, and then those whose time has come. */
    public void closeMarkets() {
        List<Closings.Closing> due = closings.takeAll();
        for (int i = 0; i < due.size(); i++) {
            if (due.get(i).market().kind == MarketKind.SPOT) {
                core.orders.cancelAll(due.get(i).market());
                core.setStatus(due.get(i).market(), MarketStatus.PAUSED);
            }
        }
        for (int i = 0; i < due.size(); i++) {
            if (due.get(i).market() instanceof DerivativeMarket market && !market.isBinary()) {
                settle(market, due.get(i));
            }
        }
        expiries.beginBlock();
        binaries.beginBlock(due);
    }

    private void settle(DerivativeMarket market, Closings.Closing closing) {
        new Settlement(core, funds, market).at(Objects.requireNonNullElse(closing.price(), market.feed.price()), 0);
        market.maturity.settled = market.kind == MarketKind.EXPIRY_FUTURE;
        MarketStatus afterHalt = market.isClosed() ? market.terms().status() : MarketStatus.PAUSED;
        core.setStatus(market, closing.isHalt() ? afterHalt : MarketStatus.DEMOLISHED);
    }
}
