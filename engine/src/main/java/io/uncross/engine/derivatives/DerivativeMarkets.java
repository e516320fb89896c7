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
import io.uncross.engine.store.StateReader;
import io.uncross.protocol.sbe.MarkPriceEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Makes derivative markets, and keeps their mark prices with their feeds. */
public final class DerivativeMarkets {
    private final MarketRegistry markets;
    private final InsuranceFunds funds;
    private final EventEncoder events;

    private final ObjectPool<DerivativeOrder> pool = new ObjectPool<>(DerivativeOrder::new);
    private final IntObjectHashMap<List<DerivativeMarket>> byFeed = new IntObjectHashMap<>();
    private final MarkPriceEncoder markPrice = new MarkPriceEncoder();

    public DerivativeMarkets(MarketRegistry markets, InsuranceFunds funds, EventEncoder events) {
        this.markets = markets;
        this.funds = funds;
        this.events = events;
    }

    /** A market that the caller is to add to the others. Its fund, if its kind has one, exists. */
    public DerivativeMarket create(MarketListing listing, MarginRatios ratios, OracleFeed feed) {
        InsuranceFund fund = funds.forMarket(listing.hash());
        DerivativeMarket market = new DerivativeMarket(listing, ratios, feed, fund, markets, pool);
        if (fund != null) {
            fund.insure(market, market.balance);
        }
        setFeed(market, feed);
        return market;
    }

    public DerivativeMarket read(MarketListing listing, StateReader in, OracleFeeds feeds, Accounts accounts) {
        DerivativeMarket market = create(listing, MarginRatios.read(in), feeds.get(in.getInt()));
        market.read(in, accounts);
        return market;
    }

    /** The markets that take their mark price from a feed, in launch order. */
    public List<DerivativeMarket> on(OracleFeed feed) {
        return byFeed.getIfAbsent(feed.id, List::of);
    }

    public void setFeed(DerivativeMarket market, OracleFeed feed) {
        byFeed.getIfAbsentPut(market.feed.id, ArrayList::new).remove(market);
        market.feed = feed;
        List<DerivativeMarket> followers = byFeed.getIfAbsentPut(feed.id, ArrayList::new);
        followers.add(market);
        followers.sort(Comparator.comparingInt(each -> each.id));
        market.refreshMark();
    }

    /** Gives a feed's markets its new price. That costs nothing for a position or an order. */
    public void markAll(OracleFeed feed) {
        List<DerivativeMarket> followers = on(feed);
        for (int i = 0; i < followers.size(); i++) {
            DerivativeMarket market = followers.get(i);
            market.refreshMark();
            publishMark(market);
            if (market.hasTriggeredOrders()) {
                market.markDirty();
            }
        }
    }

    public void publishMark(DerivativeMarket market) {
        if (market.feed.hasPrice()) {
            market.feed
                    .price()
                    .putInto(events.start(markPrice, EventSink.PUBLIC)
                            .market(market.id)
                            .price());
        }
    }
}
