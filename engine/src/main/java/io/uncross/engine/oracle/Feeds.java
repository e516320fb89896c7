package io.uncross.engine.oracle;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_ORACLE;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Names;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Limits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.sbe.GrantPriceFeederDecoder;
import io.uncross.protocol.sbe.GrantProviderDecoder;
import io.uncross.protocol.sbe.RelayPriceDecoder;
import io.uncross.protocol.sbe.RevokePriceFeederDecoder;
import java.nio.charset.StandardCharsets;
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
public final class Feeds {
    private static final int TEXT = RelayPriceDecoder.baseLength();

    private final Accounts accounts;
    private final List<Feed> byId = new ArrayList<>();

    /** Keyed by base and quote as they lie in a message, so that a relayed price finds its feed with no copy. */
    private final Map<DirectBuffer, Feed> pairs = new HashMap<>();

    private final UnsafeBuffer probe = new UnsafeBuffer(0, 0);
    private final Map<String, TreeSet<Integer>> providers = new TreeMap<>();
    private final Map<List<String>, Feed> symbols = new HashMap<>();

    /** The ids of each pair's relayers once more, as a set that can be asked with no boxing. */
    private final LongHashSet pairRelayers = new LongHashSet();

    public Feeds(Accounts accounts) {
        this.accounts = accounts;
    }

    /** Checks the two symbols of a feed. */
    public static void requirePair(String base, String quote, String baseField, String quoteField) {
        Names.requireLength(base, Limits.NAME_BYTES, INVALID_ORACLE, baseField);
        Names.requireLength(quote, Limits.NAME_BYTES, INVALID_ORACLE, quoteField);
    }

    public Feed get(int id) {
        return byId.get(id);
    }

    /** The feed that a market is to take its mark price from. */
    public Feed priced(String base, String quote) {
        Feed feed = pair(base, quote);
        return RefusedException.found(
                feed != null && feed.hasPrice() ? feed : null,
                INVALID_ORACLE,
                "oracle_base",
                "and oracle_quote must name a feed that has a price");
    }

    private @Nullable Feed pair(String base, String quote) {
        return pairs.get(key(base, quote));
    }

    /** The feed of a relayed price, if the sender may relay it. */
    public @Nullable Feed relayedBy(RelayPriceDecoder relay) {
        probe.wrap(relay.buffer(), relay.offset() + RelayPriceDecoder.baseEncodingOffset(), 2 * TEXT);
        Feed feed = pairs.get(probe);
        return feed != null && pairRelayers.contains(relayerKey(feed, relay.sender())) ? feed : null;
    }

    public boolean hasProvider(String provider) {
        return providers.containsKey(provider);
    }

    public boolean relaysFor(String provider, int account) {
        return hasProvider(provider) && requireNonNull(providers.get(provider)).contains(account);
    }

    /** A symbol of a provider that exists. It has no price until one is relayed. */
    public Feed symbol(String provider, String symbol) {
        return symbols.computeIfAbsent(
                List.of(provider, symbol), key -> add(symbol, provider, requireNonNull(providers.get(provider))));
    }

    public void grantFeeder(Command command) {
        GrantPriceFeederDecoder grant = command.as(new GrantPriceFeederDecoder());
        int relayer = accounts.openOrOperator(grant.relayer(), "relayer").id;
        requirePair(grant.base(), grant.quote(), "base", "quote");
        command.requireOperator();
        addRelayer(pairOrNew(grant.base(), grant.quote()), relayer);
    }

    public void revokeFeeder(Command command) {
        RevokePriceFeederDecoder revoke = command.as(new RevokePriceFeederDecoder());
        int relayer = accounts.openOrOperator(revoke.relayer(), "relayer").id;
        command.requireOperator();
        Feed feed = RefusedException.found(
                pair(revoke.base(), revoke.quote()), INVALID_ORACLE, "base", "and quote must name a feed");
        require(feed.relayers.contains(relayer), INVALID_ORACLE, "relayer", "must be a relayer of the feed");
        feed.relayers.remove(relayer);
        pairRelayers.remove(relayerKey(feed, relayer));
    }

    public void grantProvider(Command command) {
        GrantProviderDecoder grant = command.as(new GrantProviderDecoder());
        int relayer = accounts.openOrOperator(grant.relayer(), "relayer").id;
        Names.requireLength(grant.provider(), Limits.NAME_BYTES, INVALID_ORACLE, "provider");
        command.requireOperator();
        providers.computeIfAbsent(grant.provider(), name -> new TreeSet<>()).add(relayer);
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
            Feed feed = isPair ? pairOrNew(base, quote) : symbol(quote, base);
            if (isPair) {
                in.forEach(() -> addRelayer(feed, in.getInt()));
            }
            feed.read(in);
        });
    }

    private Feed pairOrNew(String base, String quote) {
        return pairs.computeIfAbsent(key(base, quote), key -> add(base, quote, new TreeSet<>()));
    }

    private Feed add(String base, String quote, Set<Integer> relayers) {
        Feed feed = new Feed(byId.size(), base, quote, relayers);
        byId.add(feed);
        return feed;
    }

    private void addRelayer(Feed feed, int relayer) {
        feed.relayers.add(relayer);
        pairRelayers.add(relayerKey(feed, relayer));
    }

    private static long relayerKey(Feed feed, int account) {
        return ((long) feed.id << 32) | account;
    }

    private static DirectBuffer key(String base, String quote) {
        UnsafeBuffer key = new UnsafeBuffer(new byte[2 * TEXT]);
        key.putBytes(0, base.getBytes(StandardCharsets.UTF_8));
        key.putBytes(TEXT, quote.getBytes(StandardCharsets.UTF_8));
        return key;
    }
}
