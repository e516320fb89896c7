package io.uncross.engine.derivatives;

import io.uncross.engine.book.Core;
import io.uncross.engine.book.Listing;
import io.uncross.engine.book.Market;
import io.uncross.engine.book.Pool;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.insurance.InsuranceFund;
import io.uncross.engine.insurance.InsuranceFunds;
import io.uncross.engine.oracle.Feed;
import io.uncross.engine.oracle.Feeds;
import io.uncross.engine.store.StateReader;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.MarkPriceEncoder;
import io.uncross.protocol.sbe.PositionUpdateEncoder;
import io.uncross.protocol.sbe.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** Makes derivative markets, keeps their mark prices with their feeds, and publishes their positions. */
public final class Contracts {
    public final Feeds feeds;
    public final InsuranceFunds funds;

    private final Core core;
    private final Pool<DerivativeOrder> pool = new Pool<>(DerivativeOrder::new);
    private final IntObjectHashMap<List<DerivativeMarket>> byFeed = new IntObjectHashMap<>();
    private final MarkPriceEncoder markPrice = new MarkPriceEncoder();
    private final PositionUpdateEncoder positionUpdate = new PositionUpdateEncoder();

    public Contracts(Core core) {
        this.core = core;
        feeds = new Feeds(core.accounts);
        funds = new InsuranceFunds(core);
    }

    /** A market that the caller is to add to the others. Its fund, if its kind has one, exists. */
    public DerivativeMarket create(Listing listing, MarginRatios ratios, Feed feed) {
        InsuranceFund fund = funds.forMarket(listing.hash());
        DerivativeMarket market = new DerivativeMarket(listing, ratios, feed, fund, core.markets, pool);
        if (fund != null) {
            fund.insure(market, market.balance);
        }
        follow(market, feed);
        return market;
    }

    public DerivativeMarket read(Listing listing, StateReader in) {
        DerivativeMarket market = create(listing, MarginRatios.read(in), feeds.get(in.getInt()));
        market.read(in, core.accounts);
        return market;
    }

    /** The markets that take their mark price from a feed, in launch order. */
    public List<DerivativeMarket> on(Feed feed) {
        return byFeed.getIfAbsentPut(feed.id, ArrayList::new);
    }

    public void follow(DerivativeMarket market, Feed feed) {
        on(market.feed).remove(market);
        market.feed = feed;
        on(feed).add(market);
        on(feed).sort(Comparator.comparingInt(each -> each.id));
        market.refreshMark();
    }

    public void publishMark(DerivativeMarket market) {
        if (market.feed.hasPrice()) {
            market.feed
                    .price()
                    .putInto(core.events
                            .start(markPrice, EventSink.PUBLIC)
                            .market(market.id)
                            .price());
        }
    }

    /** Publishes each position that the block has changed. */
    public void publishPositions(DerivativeMarket market) {
        for (int i = 0; i < market.changedSeats.size(); i++) {
            market.changedSeats.get(i).positionChanged = false;
            publish(market.changedSeats.get(i));
        }
        market.changedSeats.clear();
    }

    public void publish(DerivativeSeat seat) {
        Market market = seat.market;
        Position position = seat.position;
        core.events
                .start(positionUpdate, seat.accountId)
                .market(market.id)
                .side(position.isLong || !position.isOpen() ? Side.BUY : Side.SELL);
        seat.subaccount.putInto(positionUpdate.subaccount());
        long entryPrice = position.isOpen()
                ? market.priceOf(position.cost, position.quantity).round()
                : 0;
        Decimals.put(positionUpdate.quantity(), position.quantity, market.quantityDecimals);
        Decimals.put(positionUpdate.entryPrice(), entryPrice, market.priceDecimals);
        Decimals.put(positionUpdate.margin(), position.margin, market.quote.decimals);
    }
}
