package io.uncross.engine.risk;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PRICE;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.derivatives.DerivativeMarket;
import io.uncross.engine.derivatives.DerivativeMarkets;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.oracle.OracleFeed;
import io.uncross.engine.oracle.OracleFeeds;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.PriceUpdateEncoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes relayed prices. A price costs one step for each market on its feed, and nothing for a position or an order. */
public final class PriceRelayHandler {
    private final OracleFeeds feeds;
    private final DerivativeMarkets derivatives;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Refusal refusal;

    private final RelayPriceDecoder relay = new RelayPriceDecoder();
    private final PriceUpdateEncoder update = new PriceUpdateEncoder();
    private final FixedPoint reusedPrice = new FixedPoint();
    private final FixedPoint highest = new FixedPoint().set(NumericLimits.ORACLE_PRICE);

    public PriceRelayHandler(
            OracleFeeds feeds,
            DerivativeMarkets derivatives,
            CurrentBlock block,
            EventEncoder events,
            Refusal refusal) {
        this.feeds = feeds;
        this.derivatives = derivatives;
        this.block = block;
        this.events = events;
        this.refusal = refusal;
    }

    public boolean relay(Command command) {
        FixedPoint price = read(command.as(relay).price(), reusedPrice);
        if (price == null || price.isZero()) {
            return refusal.because(
                    INVALID_PRICE,
                    "price",
                    "must be above 0, with at most 18 digits and places, and at most",
                    NumericLimits.ORACLE_PRICE,
                    0);
        }
        OracleFeed feed =
                refusal.checkFound(feeds.relayedBy(relay), UNAUTHORIZED, "sender", "must be a relayer of this feed");
        if (feed == null) {
            return false;
        }
        if (feed.isJump(price)) {
            return true;
        }
        if (!checkMarketsCanHold(feed, price)) {
            return false;
        }
        adopt(feed, price);
        return true;
    }

    public boolean relayForProvider(Command command) {
        RelayProviderPriceDecoder provided = command.as(new RelayProviderPriceDecoder());
        FixedPoint price = read(provided.price(), reusedPrice);
        if (price == null) {
            return refusal.because(
                    INVALID_PRICE,
                    "price",
                    "must have at most 18 digits and places, and be from 0 to",
                    NumericLimits.ORACLE_PRICE,
                    0);
        }
        if (!(refusal.checkLength(provided.symbol(), NumericLimits.NAME_BYTES, INVALID_ORACLE, "symbol")
                && refusal.check(
                        feeds.relaysFor(provided.provider(), command.sender()),
                        UNAUTHORIZED,
                        "sender",
                        "must be a relayer of this provider"))) {
            return false;
        }
        OracleFeed feed = feeds.symbolOrNew(provided.provider(), provided.symbol());
        if (!feed.isJump(price)) {
            adopt(feed, price);
        }
        return true;
    }

    /** Sets the target to a price, or returns null if no feed can have it. */
    private @Nullable FixedPoint read(DecimalDecoder sent, FixedPoint target) {
        if (sent.mantissa() < 0) {
            return null;
        }
        target.setProduct(sent.mantissa(), 1, sent.exponent());
        boolean exact = sent.exponent() >= -Decimals.MAX_PLACES || Decimals.scaled(sent, Decimals.MAX_PLACES) >= 0;
        return exact && !highest.isBelow(target) ? target : null;
    }

    private boolean checkMarketsCanHold(OracleFeed feed, FixedPoint price) {
        List<DerivativeMarket> markets = derivatives.on(feed);
        for (int i = 0; i < markets.size(); i++) {
            if (!markets.get(i).canBeMarkedAt(price)) {
                return refusal.because(
                        LIMIT_EXCEEDED,
                        "price",
                        "must keep the open positions of each market on this feed within its numbers; it does not for the market with the id",
                        markets.get(i).id,
                        0);
            }
        }
        return true;
    }

    private void adopt(OracleFeed feed, FixedPoint price) {
        feed.set(price, block.now());
        feed.describe(events.start(update, EventSink.PUBLIC));
        derivatives.markAll(feed);
    }
}
