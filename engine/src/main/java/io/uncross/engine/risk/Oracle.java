package io.uncross.engine.risk;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.Names;
import io.uncross.engine.book.Core;
import io.uncross.engine.derivatives.Contracts;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Exact;
import io.uncross.engine.math.Limits;
import io.uncross.engine.oracle.Feed;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.PriceUpdateEncoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import java.util.List;

/** Takes relayed prices. A price costs one step for each market on its feed, and nothing for a position or an order. */
public final class Oracle {
    private final Core core;
    private final Contracts contracts;
    private final PriceUpdateEncoder update = new PriceUpdateEncoder();
    private final Exact price = new Exact();
    private final Exact highest = new Exact().set(Limits.ORACLE_PRICE);

    public Oracle(Core core, Contracts contracts) {
        this.core = core;
        this.contracts = contracts;
    }

    public boolean relay(RelayPriceDecoder relay) {
        if (!read(relay.price()) || price.isZero()) {
            return core.refusal.because(
                    INVALID_PRICE,
                    "price",
                    "must be above 0, with at most 18 digits and places, and at most",
                    Limits.ORACLE_PRICE,
                    0);
        }
        Feed feed = contracts.feeds.relayedBy(relay);
        if (feed == null) {
            return core.refusal.because(UNAUTHORIZED, "sender", "must be a relayer of this feed");
        }
        if (feed.wouldIgnore(price)) {
            return true;
        }
        List<DerivativeMarket> markets = contracts.on(feed);
        for (int i = 0; i < markets.size(); i++) {
            if (!markets.get(i).canBeMarkedAt(price)) {
                return core.refusal.because(
                        LIMIT_EXCEEDED,
                        "price",
                        "must keep the open positions of each market on this feed within its numbers; it does not for the market with the id",
                        markets.get(i).id,
                        0);
            }
        }
        core.events.start(update, EventSink.PUBLIC);
        int names = RelayPriceDecoder.baseLength() + RelayPriceDecoder.quoteLength();
        update.buffer()
                .putBytes(
                        update.offset(),
                        relay.buffer(),
                        relay.offset() + RelayPriceDecoder.baseEncodingOffset(),
                        names);
        adopt(feed);
        return true;
    }

    public void relayForProvider(Command command) {
        RelayProviderPriceDecoder relay = command.as(new RelayProviderPriceDecoder());
        require(
                read(relay.price()),
                INVALID_PRICE,
                "price",
                "must have at most 18 digits and places, and be from 0 to",
                Limits.ORACLE_PRICE,
                0);
        Names.requireLength(relay.symbol(), Limits.NAME_BYTES, INVALID_ORACLE, "symbol");
        require(
                contracts.feeds.relaysFor(relay.provider(), command.sender()),
                UNAUTHORIZED,
                "sender",
                "must be a relayer of this provider");
        Feed feed = contracts.feeds.symbol(relay.provider(), relay.symbol());
        if (!feed.wouldIgnore(price)) {
            core.events.start(update, EventSink.PUBLIC).base(feed.base).quote(feed.quote);
            adopt(feed);
        }
    }

    private boolean read(DecimalDecoder sent) {
        if (sent.mantissa() < 0) {
            return false;
        }
        price.setProduct(sent.mantissa(), 1, sent.exponent());
        boolean exact = sent.exponent() >= -Decimals.MAX_PLACES || Decimals.scaled(sent, Decimals.MAX_PLACES) >= 0;
        return exact && !highest.isBelow(price);
    }

    /** Finishes the price update that the caller began, and marks the feed's markets. */
    private void adopt(Feed feed) {
        price.putInto(update.price());
        feed.set(price, core.block.now());
        List<DerivativeMarket> markets = contracts.on(feed);
        for (int i = 0; i < markets.size(); i++) {
            DerivativeMarket market = markets.get(i);
            market.refreshMark();
            contracts.publishMark(market);
            if (market.hasTriggeredOrders()) {
                market.touch();
            }
        }
    }
}
