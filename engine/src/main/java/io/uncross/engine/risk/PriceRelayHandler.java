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
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.DecimalDecoder;
import io.uncross.protocol.sbe.PriceHeldEncoder;
import io.uncross.protocol.sbe.PriceUpdateEncoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RelayProviderPriceDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes relayed prices. A price costs one step for each market on its feed, and nothing for a position or an order. */
public final class PriceRelayHandler {
    private static final int MAX_SYMBOLS_PER_PROVIDER = 10_000;

    private final OracleFeeds feeds;
    private final DerivativeMarkets derivatives;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Refusal refusal;
    private final Rules rules;

    private final RelayPriceDecoder relay = new RelayPriceDecoder();
    private final PriceUpdateEncoder update = new PriceUpdateEncoder();
    private final FixedPoint reusedPrice = new FixedPoint();
    private final FixedPoint highest = new FixedPoint().set(NumericLimits.ORACLE_PRICE);

    public PriceRelayHandler(
            OracleFeeds feeds,
            DerivativeMarkets derivatives,
            CurrentBlock block,
            EventEncoder events,
            Refusal refusal,
            Rules rules) {
        this.feeds = feeds;
        this.derivatives = derivatives;
        this.block = block;
        this.events = events;
        this.refusal = refusal;
        this.rules = rules;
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
        OracleFeed feed = feeds.namedBy(relay);
        boolean overrules = feed != null
                && (isOperatorWhoMayRelay(command) || (command.sender() == Templates.OPERATOR && feed.hasLimits()));
        if (feed == null || !(overrules || feeds.isRelayer(feed, command.sender()))) {
            return isOperatorWhoMayRelay(command)
                    ? refusal.because(INVALID_ORACLE, "base", "and quote must name a feed")
                    : refusal.because(UNAUTHORIZED, "sender", "must be a relayer of this feed");
        }
        if (!overrules && feed.isJump(price)) {
            return turnAwayJump(feed);
        }
        if (!overrules && feed.mustHold(price, block.now())) {
            hold(feed, price, command.sender());
            return true;
        }
        if (!rules.has(RuleChange.NO_MARKET_BLOCKS_A_PRICE) && !checkMarketsCanHold(feed, price)) {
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
        String provider = provided.provider();
        boolean overrules = isOperatorWhoMayRelay(command) && feeds.hasProvider(provider);
        if (!(refusal.checkLength(provided.symbol(), NumericLimits.NAME_BYTES, INVALID_ORACLE, "symbol")
                && refusal.check(
                        overrules || feeds.relaysFor(provider, command.sender()),
                        UNAUTHORIZED,
                        "sender",
                        "must be a relayer of this provider")
                && (overrules || checkRoomForSymbol(provider, provided.symbol())))) {
            return false;
        }
        OracleFeed feed = feeds.symbolOrNew(provider, provided.symbol());
        if (!overrules && feed.isJump(price)) {
            return turnAwayJump(feed);
        }
        adopt(feed, price);
        return true;
    }

    private boolean isOperatorWhoMayRelay(Command command) {
        return command.sender() == Templates.OPERATOR && rules.has(RuleChange.PRICE_JUMP_IS_REFUSED);
    }

    /** Version 1 of the rules accepts the command, and drops its price. */
    private boolean turnAwayJump(OracleFeed feed) {
        int places = feed.price().roomForPlaces();
        return !rules.has(RuleChange.PRICE_JUMP_IS_REFUSED)
                || refusal.because(
                        INVALID_PRICE,
                        "price",
                        "must be from a hundredth to 100 times the last price, which is",
                        feed.price().mantissa(places),
                        places);
    }

    /** A symbol that a market uses exists from the launch, so a full provider stops no market's prices. */
    private boolean checkRoomForSymbol(String provider, String symbol) {
        return !rules.has(RuleChange.PROVIDER_SYMBOLS_ARE_LIMITED)
                || feeds.findSymbol(provider, symbol) != null
                || refusal.check(
                        feeds.symbolCountOf(provider) < MAX_SYMBOLS_PER_PROVIDER,
                        LIMIT_EXCEEDED,
                        "symbol",
                        "must be one that the provider has, since it has as many as",
                        MAX_SYMBOLS_PER_PROVIDER,
                        0);
    }

    private void hold(OracleFeed feed, FixedPoint price, int relayer) {
        feed.hold(price, block.now());
        price.putInto(events.start(new PriceHeldEncoder(), relayer)
                .base(feed.base)
                .quote(feed.quote)
                .price());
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
            if (!markets.get(i).markLimits.canValuePositionsAt(price)) {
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
