package io.uncross.engine.oracle;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_PARAMS;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.math.Rates;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.FeedLimitsRowEncoder;
import io.uncross.protocol.sbe.GrantPriceFeederDecoder;
import io.uncross.protocol.sbe.GrantProviderDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RevokePriceFeederDecoder;
import io.uncross.protocol.sbe.SetFeedLimitsDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/** The price feeds and the providers, and who may relay for each. */
public final class OracleFeeds {
    private static final long MOST_MAX_MOVE = 9 * Rates.ONE;

    private final Accounts accounts;
    private final Refusal refusal;
    private final List<OracleFeed> byId = new ArrayList<>();

    /** Keyed by base and quote as they lie in a message, so that a relayed price finds its feed with no copy. */
    private final Map<DirectBuffer, OracleFeed> pairs = new HashMap<>();

    private final UnsafeBuffer probe = new UnsafeBuffer(0, 0);
    private final Map<String, TreeSet<Integer>> providers = new TreeMap<>();
    private final Map<List<String>, OracleFeed> symbols = new HashMap<>();
    private final Map<String, Integer> symbolCounts = new HashMap<>();

    /** The ids of each pair's relayers once more, as a set that can be asked with no boxing. */
    private final LongHashSet pairRelayers = new LongHashSet();

    public OracleFeeds(Accounts accounts, Refusal refusal) {
        this.refusal = refusal;
        this.accounts = accounts;
    }

    /** Checks the two symbols of a feed. */
    public boolean checkSymbols(String base, String quote, String baseField, String quoteField) {
        return refusal.checkLength(base, NumericLimits.NAME_BYTES, INVALID_ORACLE, baseField)
                && refusal.checkLength(quote, NumericLimits.NAME_BYTES, INVALID_ORACLE, quoteField);
    }

    public OracleFeed get(int id) {
        return byId.get(id);
    }

    /** The feed that a market is to take its mark price from. */
    public @Nullable OracleFeed checkPriced(String base, String quote) {
        OracleFeed feed = pair(base, quote);
        return refusal.checkFound(
                feed != null && feed.hasPrice() ? feed : null,
                INVALID_ORACLE,
                "oracle_base",
                "and oracle_quote must name a feed that has a price");
    }

    private @Nullable OracleFeed pair(String base, String quote) {
        return pairs.get(OracleFeed.namesOf(base, quote));
    }

    /** The feed that a relayed price names. */
    public @Nullable OracleFeed namedBy(RelayPriceDecoder relay) {
        probe.wrap(relay.buffer(), relay.offset() + RelayPriceDecoder.baseEncodingOffset(), OracleFeed.NAMES_LENGTH);
        return pairs.get(probe);
    }

    public boolean isRelayer(OracleFeed feed, int account) {
        return pairRelayers.contains(relayerKey(feed, account));
    }

    public @Nullable OracleFeed findSymbol(String provider, String symbol) {
        return symbols.get(List.of(provider, symbol));
    }

    public int symbolCountOf(String provider) {
        return symbolCounts.getOrDefault(provider, 0);
    }

    public boolean hasProvider(String provider) {
        return providers.containsKey(provider);
    }

    public boolean relaysFor(String provider, int account) {
        return hasProvider(provider) && requireNonNull(providers.get(provider)).contains(account);
    }

    /** A symbol of a provider that exists. It has no price until one is relayed. */
    public OracleFeed symbolOrNew(String provider, String symbol) {
        return symbols.computeIfAbsent(List.of(provider, symbol), key -> {
            symbolCounts.merge(provider, 1, Integer::sum);
            return add(symbol, provider, requireNonNull(providers.get(provider)));
        });
    }

    public boolean grantFeeder(Command command) {
        GrantPriceFeederDecoder grant = command.as(new GrantPriceFeederDecoder());
        if (!(accounts.checkOpenOrOperator(grant.relayer(), "relayer")
                && checkSymbols(grant.base(), grant.quote(), "base", "quote")
                && refusal.checkOperator(command))) {
            return false;
        }
        addRelayer(pairOrNew(grant.base(), grant.quote()), grant.relayer());
        return true;
    }

    public boolean revokeFeeder(Command command) {
        RevokePriceFeederDecoder revoke = command.as(new RevokePriceFeederDecoder());
        int relayer = revoke.relayer();
        OracleFeed feed = accounts.checkOpenOrOperator(relayer, "relayer") && refusal.checkOperator(command)
                ? checkPair(revoke.base(), revoke.quote())
                : null;
        if (feed == null
                || !refusal.check(
                        feed.relayers.contains(relayer), INVALID_ORACLE, "relayer", "must be a relayer of the feed")) {
            return false;
        }
        feed.relayers.remove(relayer);
        pairRelayers.remove(relayerKey(feed, relayer));
        return true;
    }

    public boolean grantProvider(Command command) {
        GrantProviderDecoder grant = command.as(new GrantProviderDecoder());
        if (!(accounts.checkOpenOrOperator(grant.relayer(), "relayer")
                && refusal.checkLength(grant.provider(), NumericLimits.NAME_BYTES, INVALID_ORACLE, "provider")
                && refusal.checkOperator(command))) {
            return false;
        }
        providers.computeIfAbsent(grant.provider(), name -> new TreeSet<>()).add(grant.relayer());
        return true;
    }

    public boolean setLimits(Command command) {
        SetFeedLimitsDecoder set = command.as(new SetFeedLimitsDecoder());
        long maxMove = Decimal.of(set.maxMove()).asRate();
        long seconds = maxMove == 0 ? 0 : set.confirmSeconds();
        OracleFeed feed = refusal.check(
                                maxMove >= 0 && maxMove <= MOST_MAX_MOVE,
                                INVALID_PARAMS,
                                "max_move",
                                "must be from 0 to 9, with at most 18 places")
                        && refusal.check(
                                seconds >= 0 && seconds <= Templates.MAX_TIME,
                                INVALID_PARAMS,
                                "confirm_seconds",
                                "must be a whole number from 0 to",
                                Templates.MAX_TIME,
                                0)
                        && refusal.checkOperator(command)
                ? checkPair(set.base(), set.quote())
                : null;
        if (feed != null) {
            feed.limits.set(maxMove, seconds);
        }
        return feed != null;
    }

    public void reportLimits(EventEncoder events) {
        for (OracleFeed feed : withLimits()) {
            FeedLimitsRowEncoder row = events.start(new FeedLimitsRowEncoder(), EventSink.REQUESTER)
                    .base(feed.base)
                    .quote(feed.quote)
                    .confirmSeconds(feed.limits.confirmSeconds)
                    .held(EventEncoder.bool(feed.isHolding()));
            Decimals.put(row.maxMove(), feed.limits.maxMove, Rates.PLACES);
        }
    }

    public SnapshotSection limitsSection() {
        return new ListSection<>(
                "feed_limits",
                this::withLimits,
                (feed, out) -> feed.limits.write(out.putInt(feed.id)),
                in -> get(in.getInt()).limits.read(in));
    }

    public long heapBytes() {
        return (long) byId.size() * HeapCost.FEED;
    }

    public void write(StateWriter out) {
        out.putAll(
                providers.entrySet(),
                provider -> out.putText(provider.getKey()).putAll(provider.getValue(), out::putInt));
        out.putAll(byId, feed -> {
            boolean isPair = pair(feed.base, feed.quote) == feed;
            out.putText(feed.base).putText(feed.quote).putBoolean(isPair);
            feed.write(isPair ? out.putAll(feed.relayers, out::putInt) : out);
        });
    }

    public void read(StateReader in) {
        in.forEach(() -> providers.put(in.getText(), new TreeSet<>(in.getList(in::getInt))));
        in.forEach(() -> {
            String base = in.getText();
            String quote = in.getText();
            boolean isPair = in.getBoolean();
            OracleFeed feed = isPair ? pairOrNew(base, quote) : symbolOrNew(quote, base);
            if (isPair) {
                in.forEach(() -> addRelayer(feed, in.getInt()));
            }
            feed.read(in);
        });
    }

    private @Nullable OracleFeed checkPair(String base, String quote) {
        return refusal.checkFound(pair(base, quote), INVALID_ORACLE, "base", "and quote must name a feed");
    }

    private List<OracleFeed> withLimits() {
        return byId.stream().filter(OracleFeed::hasLimits).toList();
    }

    private OracleFeed pairOrNew(String base, String quote) {
        return pairs.computeIfAbsent(OracleFeed.namesOf(base, quote), key -> add(base, quote, new TreeSet<>()));
    }

    private OracleFeed add(String base, String quote, Set<Integer> relayers) {
        OracleFeed feed = new OracleFeed(byId.size(), base, quote, relayers);
        byId.add(feed);
        return feed;
    }

    private void addRelayer(OracleFeed feed, int relayer) {
        feed.relayers.add(relayer);
        pairRelayers.add(relayerKey(feed, relayer));
    }

    private static long relayerKey(OracleFeed feed, int account) {
        return ((long) feed.id << 32) | account;
    }
}
