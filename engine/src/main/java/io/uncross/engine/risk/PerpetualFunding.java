package io.uncross.engine.risk;

import io.uncross.engine.book.OrderBook;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.market.ListedMarket;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Rates;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.FundingUpdateV1Encoder;
import io.uncross.protocol.sbe.MarketKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** When the funding of perpetuals moves: each block's trades add to the premium, and an hourly step pays it. */
public final class PerpetualFunding {
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Rules rules;

    private final MarketTimers timers = new MarketTimers();

    /** The perpetuals whose premium comes from their books, in launch order. */
    private final List<DerivativeMarket> fromBook = new ArrayList<>();

    private final FundingUpdateV1Encoder update = new FundingUpdateV1Encoder();

    public PerpetualFunding(CurrentBlock block, EventEncoder events, Rules rules) {
        this.block = block;
        this.events = events;
        this.rules = rules;
    }

    /** Counts the seconds that have ended, as the last block left the books. It comes before anything changes them. */
    public void sampleBooks() {
        for (int i = 0; i < fromBook.size(); i++) {
            DerivativeMarket market = fromBook.get(i);
            if (market.isActive() && market.funding.addBookToPremium(market, block.now())) {
                publish(market, Decimals.ABSENT);
            }
        }
    }

    public void setImpactNotional(DerivativeMarket market, Decimal notional) {
        market.funding.setImpactNotional(notional, block.now());
        noteSource(market);
    }

    /** Makes one step in each active perpetual that is due. After a gap a market catches up one step a block. */
    public void beginBlock() {
        if (timers.hasDue(block.now())) {
            timers.takeDueInLaunchOrder(block.now()).stream()
                    .filter(ListedMarket::isActive)
                    .forEach(this::step);
            sampleBooks(); // The seconds since a step belong to the next interval.
        }
    }

    public void endBlock(DerivativeMarket market) {
        if (market.kind == MarketKind.PERPETUAL
                && market.isActive()
                && market.mark() != OrderBook.NO_PRICE
                && market.funding.addBlockToPremium(
                        market, block.now(), rules.has(RuleChange.PREMIUM_TAKES_A_WHOLE_SECOND))) {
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
        noteSource(market);
    }

    private void noteSource(DerivativeMarket market) {
        if (fromBook.contains(market) != market.funding.isFromBook() && !fromBook.remove(market)) {
            fromBook.add(market);
            fromBook.sort(Comparator.comparingInt(each -> each.id));
        }
    }

    private void step(DerivativeMarket market) {
        long rate = market.stepFunding();
        schedule(market);
        publish(market, rate);
    }
}
