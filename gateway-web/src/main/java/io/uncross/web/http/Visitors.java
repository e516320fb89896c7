package io.uncross.web.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.uncross.transport.TokenBucket;
import io.uncross.web.json.ApiException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Limits connections and requests by address, and requests with a token by account, so that nobody can crowd out the rest. */
public final class Visitors {
    /** In all, the gateway takes as many connections as this many addresses may have. */
    private static final int FULL_VISITORS = 8;

    private static final int TOKEN_RATE_FACTOR = 5;
    private static final long MAX_HELD_BYTES = 128L << 20;
    /** By then an unused allowance is full again. */
    private static final long FORGET_NANOS = SECONDS.toNanos(10);
    /** One customer commonly has all the addresses that share these first bytes. */
    private static final int IPV6_PREFIX_BYTES = 8;

    private final int requestsPerSecond;
    private final int socketsEach;
    private final Map<String, Visitor> byAddress = new HashMap<>();
    private final Map<String, TokenBucket> byAccount = new HashMap<>();

    /** Both limits are those of one address, which may have twice as many connections as WebSockets. */
    public Visitors(int requestsPerSecond, int socketsEach) {
        this.requestsPerSecond = requestsPerSecond;
        this.socketsEach = socketsEach;
    }

    /** Makes room for a new connection by closing an idle one, if it must. Null if there is no room. */
    public @Nullable Visitor admit(InetAddress address, boolean tls) {
        long now = System.nanoTime();
        String name = address instanceof Inet6Address
                ? HexFormat.of().formatHex(address.getAddress(), 0, IPV6_PREFIX_BYTES)
                : address.getHostAddress();
        Visitor visitor = byAddress.computeIfAbsent(name, first -> new Visitor(name, requestsPerSecond, now));
        visitor.seenNanos = now;
        if (tls && !visitor.handshakes.tryTake(now)) {
            return null;
        }
        int connectionsEach = 2 * socketsEach;
        if (visitor.connections.size() >= connectionsEach) {
            return dropIdle(visitor) ? visitor : null;
        }
        if (byAddress.values().stream()
                        .mapToInt(other -> other.connections.size())
                        .sum()
                < FULL_VISITORS * connectionsEach) {
            return visitor;
        }
        return dropIdle(Collections.max(byAddress.values(), Comparator.comparingInt(other -> other.connections.size())))
                ? visitor
                : null;
    }

    public long sockets() {
        return byAddress.values().stream().mapToLong(Visitor::sockets).sum();
    }

    public void onTick(long nowNanos) {
        List<Visitor.OpenConnection> all = byAddress.values().stream()
                .flatMap(visitor -> visitor.connections.stream())
                .collect(Collectors.toCollection(ArrayList::new));
        all.forEach(connection -> connection.onTick(nowNanos));
        long total = all.stream().mapToLong(Visitor.OpenConnection::heldBytes).sum();
        while (total > MAX_HELD_BYTES) {
            Visitor.OpenConnection largest =
                    Collections.max(all, Comparator.comparingLong(Visitor.OpenConnection::heldBytes));
            total -= largest.heldBytes();
            all.remove(largest);
            largest.drop();
        }
        byAddress
                .values()
                .removeIf(visitor -> visitor.connections.isEmpty() && nowNanos - visitor.seenNanos > FORGET_NANOS);
    }

    /** Counts a request against its account if it has one, and else against its address. */
    TokenBucket allowanceOf(Visitor visitor, @Nullable String account) {
        return account == null
                ? visitor.requests
                : byAccount.computeIfAbsent(
                        account, first -> Visitor.bucket(TOKEN_RATE_FACTOR * requestsPerSecond, System.nanoTime()));
    }

    void requireRoomForSocket(Visitor visitor) {
        if (visitor.sockets() >= socketsEach || sockets() >= (long) FULL_VISITORS * socketsEach) {
            throw ApiException.tooMany(
                    "too_many_sockets", "too many WebSockets are open; an address may have " + socketsEach);
        }
    }

    private static boolean dropIdle(Visitor visitor) {
        Optional<Visitor.OpenConnection> oldest = visitor.connections.stream()
                .filter(Visitor.OpenConnection::isIdle)
                .findFirst();
        oldest.ifPresent(connection -> {
            visitor.remove(connection);
            connection.drop();
        });
        return oldest.isPresent();
    }
}
