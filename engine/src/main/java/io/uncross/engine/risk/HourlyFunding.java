package io.uncross.engine.risk;

import io.uncross.engine.book.Book;
import io.uncross.engine.book.Core;
import io.uncross.engine.book.Market;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.Funding;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Rates;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.FundingUpdateEncoder;
import io.uncross.protocol.sbe.MarketKind;

/** The funding of perpetuals: the premium of each block's trades, and the step that turns it into a payment. */
public final class HourlyFunding {
    private static final long HOURS_IN_A_DAY = 24;

    private final Core core;
    private final Schedule schedule = new Schedule();
    private final FundingUpdateEncoder update = new FundingUpdateEncoder();
    private final Exact scratch = new Exact();

    HourlyFunding(Core core) {
        this.core = core;
    }

    void schedule(DerivativeMarket market) {
        schedule.put(market, market.funding.next);
    }

    /** Makes one step in each active perpetual that is due. After a gap a market catches up one step a block. */
    public void beginBlock() {
        if (schedule.hasDue(core.block.now())) {
            schedule.takeDueInLaunchOrder(core.block.now()).stream()
                    .filter(Market::isActive)
                    .forEach(this::step);
        }
    }

    /** Adds the block's trades to the premium. They count for the time since the last block that traded. */
    public void endBlock(DerivativeMarket market) {
        Funding funding = market.funding;
        long now = core.block.now();
        if (funding.blockQuantity > 0
                && market.kind == MarketKind.PERPETUAL
                && market.isActive()
                && market.mark != Book.NO_PRICE
                && now != funding.last) {
            scratch.set(market.priceOf(funding.blockNotional, funding.blockQuantity))
                    .add(-market.mark);
            funding.premium.add(scratch.timesRatio(now - funding.last, market.mark));
            funding.last = now;
            publish(market, Decimals.ABSENT);
        }
        funding.blockQuantity = 0;
        funding.blockNotional.set(0);
    }

    public void publish(DerivativeMarket market, long rate) {
        Funding funding = market.funding;
        core.events.start(update, EventSink.PUBLIC).market(market.id).nextFunding(funding.next);
        Decimals.put(update.rate(), rate, Rates.PLACES);
        funding.cumulative.putInto(update.cumulativeFunding());
        funding.premium.putInto(update.premium());
    }

    private void step(DerivativeMarket market) {
        Funding funding = market.funding;
        long elapsed = funding.last - (funding.next - funding.interval);
        scratch.set(0);
        if (elapsed != 0) {
            scratch.set(funding.premium).timesRatio(Rates.ONE, HOURS_IN_A_DAY * Math.abs(elapsed));
        }
        long twap = (elapsed < 0 ? scratch.negate() : scratch).round();
        long rate = Math.max(-funding.cap, Math.min(funding.cap, twap + funding.interestRate));
        funding.cumulative.add(scratch.set(market.feed.price()).times(rate));
        funding.premium.set(0);
        funding.last = funding.next;
        funding.next += funding.interval;
        schedule(market);
        publish(market, rate);
    }
}
