package io.uncross.engine.controls;

import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.market.OrderManager;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.TradingMode;
import java.util.List;

/**
 * Stores each market's mode and limits. An order stores its own options, but the section is there for them too, so that a
 * release that cannot read them refuses the snapshot by the section's name.
 */
public record MarketControlsSection(MarketRegistry markets, OrderManager orders, TradingModes modes)
        implements SnapshotSection {
    @Override
    public String name() {
        return "market_controls";
    }

    @Override
    public boolean isEmpty() {
        return !orders.hasOrdersWithOptions() && controlled().isEmpty();
    }

    @Override
    public void write(StateWriter out) {
        out.putAll(controlled(), market -> market.useControls().write(out.putInt(market.id)));
    }

    @Override
    public void read(StateReader in) {
        in.forEach(() -> {
            ListedMarket market = markets.all().get(in.getInt());
            market.useControls().read(in);
            if (market.tradingMode() == TradingMode.CALL) {
                modes.beginCall(market);
            }
        });
    }

    private List<ListedMarket> controlled() {
        return markets.all().stream()
                .filter(market -> market.controls() != null)
                .toList();
    }
}
