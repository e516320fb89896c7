package io.uncross.engine.risk;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.FundingUpdateEncoder;
import io.uncross.protocol.sbe.MarketKind;

/** When the funding of perpetuals moves: each block's trades add to the premium, and an hourly step pays it. */
public final class PerpetualFunding {
    private final CurrentBlock block;
    private final EventEncoder events;

    private final MarketTimers timers = new MarketTimers();
    private final FundingUpdateEncoder update = new FundingUpdateEncoder();

    public PerpetualFunding(CurrentBlock block, EventEncoder events) {
        this.block = block;
        this.events = events;
    }

    /** Makes one step in each active perpetual that is due. After a gap a market catches up one step a block. */
    public void beginBlock() {
        if (timers.hasDue(block.now())) {
            timers.takeDueInLaunchOrder(block.now()).stream()
                    .filter(ListedMarket::isActive)
                    .forEach(this::step);
        }
    }

    public void endBlock(DerivativeMarket market) {
        if (market.kind == MarketKind.PERPETUAL
                && market.isActive()
                && market.mark() != OrderBook.NO_PRICE
                && market.funding.addBlockToPremium(market, block.now())) {
            publish(market, Decimals.ABSENT);
        }
        market.funding.forgetBlock();
    }

    public void publish(DerivativeMarket market, long rate) {
        market.funding.describe(events.start(update, EventSink.PUBLIC).market(market.id));
        Decimals.put(update.rate(), rate, Rates.PLACES);
    }

    void schedule(DerivativeMarket market) {
        timers.put(market, market.funding.next());
    }

    private void step(DerivativeMarket market) {
        long rate = market.funding.step(market.feed().price());
        schedule(market);
        publish(market, rate);
    }
}
