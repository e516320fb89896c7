package io.uncross.engine.derivatives;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.book.ObjectPool;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.market.MarketListing;
import io.uncross.engine.market.MarketRegistry;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.HeapCounter;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.MarkPriceEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Makes derivative markets, and keeps their mark prices with their feeds. */
public final class DerivativeMarkets {
    private final MarketRegistry markets;
    private final InsuranceFunds funds;
    private final EventEncoder events;
    private final Rules rules;

    private final ObjectPool<DerivativeOrder> pool;
    private final IntObjectHashMap<List<DerivativeMarket>> byFeed = new IntObjectHashMap<>();
    private final HeapCounter queueHeap = new HeapCounter();
    private final MarkPriceEncoder markPrice = new MarkPriceEncoder();

    public DerivativeMarkets(MarketRegistry markets, InsuranceFunds funds, EventEncoder events, Rules rules) {
        this.markets = markets;
        this.funds = funds;
        this.events = events;
        this.rules = rules;
        pool = markets.pools.newOrderPool(DerivativeOrder::new, HeapCost.DERIVATIVE_ORDER);
    }

    /** A market that the caller is to add to the others. Its fund, if its kind has one, exists. */
    public DerivativeMarket create(MarketListing listing, MarginRatios ratios, OracleFeed feed) {
        InsuranceFund fund = funds.forMarket(listing.hash());
        DerivativeMarket market = new DerivativeMarket(listing, ratios, feed, fund, markets, pool, queueHeap);
        if (fund != null) {
            funds.insure(fund, market, market.balance);
        }
        if (rules.has(RuleChange.FUND_MUST_MATCH_ITS_MARKET)) {
            market.dropFundOfAnotherDenom();
        }
        follow(market, feed);
        market.setMarkPrice(feed.price());
        return market;
    }

    public DerivativeMarket read(MarketListing listing, StateReader in, OracleFeeds feeds, Accounts accounts) {
        DerivativeMarket market = create(listing, MarginRatios.read(in), feeds.get(in.getInt()));
        market.read(in, accounts);
        return market;
    }

    /** In launch order. */
    public List<DerivativeMarket> all() {
        return markets.all().stream()
                .filter(DerivativeMarket.class::isInstance)
                .map(DerivativeMarket::of)
                .toList();
    }

    /** The markets that take their mark price from a feed, in launch order. */
    public List<DerivativeMarket> on(OracleFeed feed) {
        return byFeed.getIfAbsent(feed.id, List::of);
    }

    public void setFeed(DerivativeMarket market, OracleFeed feed) {
        follow(market, feed);
        takeFeedPrice(market);
    }

    /** Gives a feed's markets its new price. That costs nothing for a position or an order. */
    public void markAll(OracleFeed feed) {
        List<DerivativeMarket> followers = on(feed);
        for (int i = 0; i < followers.size(); i++) {
            remark(followers.get(i));
        }
    }

    /** Fewer positions may have brought the feed's price back into the market's range. */
    public void retryMark(DerivativeMarket market) {
        if (market.feedIsOutOfRange) {
            remark(market);
        }
    }

    /** Follows a change of the market's scale. */
    public void rescaleMark(DerivativeMarket market) {
        market.funding.forgetTrades();
        market.setMarkPrice(market.markPrice);
        retryMark(market);
    }

    /** Of the liquidation indexes and the deleveraging queues. */
    public long queueHeapBytes() {
        return queueHeap.bytes();
    }

    /** The heap that it would take to fill every live order in one auction. */
    public long reservedHeapBytes() {
        return pool.inUse() * HeapCost.PLANNED_FILL;
    }

    public List<SnapshotSection> sections() {
        return List.of(
                section(
                        "kept_marks",
                        market -> market.feedIsOutOfRange,
                        (market, out) -> out.putFixedPoint(market.markPrice),
                        (market, in) -> {
                            market.feedIsOutOfRange = true;
                            market.setMarkPrice(in.getFixedPoint());
                        }),
                section(
                        "max_price_ages",
                        market -> market.maxPriceAge > 0,
                        (market, out) -> out.putLong(market.maxPriceAge),
                        (market, in) -> market.maxPriceAge = in.getLong()),
                section(
                        "premium_seconds",
                        market -> market.funding.hasOpenSecond(),
                        (market, out) -> market.funding.writeSecond(out),
                        (market, in) -> market.funding.readSecond(in)),
                section(
                        "funding_from_book",
                        market -> market.funding.isFromBook(),
                        (market, out) -> market.funding.writeFromBook(out),
                        (market, in) -> market.funding.readFromBook(in)),
                section(
                        "risk_settings",
                        market -> !market.riskSettings.equals(RiskSettings.DEFAULT),
                        (market, out) -> market.riskSettings.write(out),
                        (market, in) -> market.setRiskSettings(RiskSettings.read(in))));
    }

    public void publishMark(DerivativeMarket market) {
        if (market.feed.hasPrice()) {
            market.markPrice.putInto(
                    events.start(markPrice, EventSink.PUBLIC).market(market.id).price());
        }
    }

    private void follow(DerivativeMarket market, OracleFeed feed) {
        byFeed.getIfAbsentPut(market.feed.id, ArrayList::new).remove(market);
        market.feed = feed;
        List<DerivativeMarket> followers = byFeed.getIfAbsentPut(feed.id, ArrayList::new);
        followers.add(market);
        followers.sort(Comparator.comparingInt(each -> each.id));
    }

    private void remark(DerivativeMarket market) {
        if (takeFeedPrice(market)) {
            publishMark(market);
            if (market.hasTriggeredOrders()) {
                market.markDirty();
            }
        }
    }

    /** Returns false if the market keeps its last mark instead, and so is stale. */
    private boolean takeFeedPrice(DerivativeMarket market) {
        market.feedIsOutOfRange =
                rules.has(RuleChange.NO_MARKET_BLOCKS_A_PRICE) && !market.markLimits.canTake(market.feed.price());
        if (!market.feedIsOutOfRange) {
            market.setMarkPrice(market.feed.price());
        }
        return !market.feedIsOutOfRange;
    }

    private SnapshotSection section(
            String name,
            Predicate<DerivativeMarket> inUse,
            BiConsumer<DerivativeMarket, StateWriter> write,
            BiConsumer<DerivativeMarket, StateReader> read) {
        return new ListSection<>(
                name,
                () -> all().stream().filter(inUse).toList(),
                (market, out) -> write.accept(market, out.putInt(market.id)),
                in -> read.accept(DerivativeMarket.of(markets.all().get(in.getInt())), in));
    }
}
