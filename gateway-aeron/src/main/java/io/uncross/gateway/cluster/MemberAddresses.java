package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import io.uncross.transport.NamedAddress;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The addresses of a cluster, and which of them is this member's. Each stands for a range of {@link #PORTS} ports. */
public final class MemberAddresses {
    public static final int PORTS = 20;

    /** A leader needs a port for each follower, and three more for each that catches up. */
    private static final int MAX_MEMBERS = 5;

    private static final int LAST_PORT = 65_535;

    /** Below the ports that systems hand out by themselves. */
    private static final int FIRST_TRIAL_PORT = 10_000;

    private static final int LAST_TRIAL_PORT = 32_000;
    private static final int TRIALS = 100;
    private static final int RANGE_PORTS = MAX_MEMBERS * PORTS;

    /** Kept until the process ends. */
    private static final Queue<SocketChannel> CLAIMS = new ConcurrentLinkedQueue<>();

    /** How long a start waits for the other members' names. Their lookups go on after that. */
    private static final long LOOKUP_SECONDS = 2;

    /** The first ports of a range. The rest are a {@link PortPool}. */
    enum MemberPort {
        REQUESTS(0),
        REPLIES(1),
        INGRESS(2),
        CONSENSUS(3),
        LOG(4),
        CATCH_UP(5),
        ARCHIVE(6);

        private final int offset;

        MemberPort(int offset) {
            this.offset = offset;
        }
    }

    private final String text;
    private final List<NamedAddress> addresses;
    private final Address own;
    private final int self;

    /**
     * Reads addresses with commas between them, and this member's place among them, from 0.
     *
     * @throws UncrossException if they cannot make a cluster, or this member's own name does not resolve
     */
    public MemberAddresses(String list, int self) {
        text = list.replaceAll("\\s", "");
        addresses = NamedAddress.parseList(list);
        this.self = self;
        if (addresses.size() > MAX_MEMBERS) {
            throw UncrossException.unusable(
                    "--cluster must list at most " + MAX_MEMBERS + " members, not " + addresses.size());
        }
        if (self < 0 || self >= addresses.size()) {
            throw UncrossException.unusable("--member must be from 0 to " + (addresses.size() - 1) + ", not " + self);
        }
        CompletableFuture<?> lookups = refresh();
        own = addresses.get(self).resolve();
        lookups.completeOnTimeout(null, LOOKUP_SECONDS, SECONDS).join();
        for (int i = 0; i < addresses.size(); i++) {
            check(addresses.get(i), addresses.subList(0, i));
        }
    }

    /** A list for that many members on loopback, whose ports are all free just now. */
    public static String onLoopback(int count) {
        return onHost(InetAddress.getLoopbackAddress(), count);
    }

    /** The same on any address of this machine. */
    public static String onHost(InetAddress host, int count) {
        for (int trial = 0; trial < TRIALS; trial++) {
            int range =
                    ThreadLocalRandom.current().nextInt(FIRST_TRIAL_PORT / RANGE_PORTS, LAST_TRIAL_PORT / RANGE_PORTS);
            Address first = new Address(host, range * RANGE_PORTS);
            if (IntStream.range(0, count * PORTS).allMatch(i -> isFree(first.withPort(first.port() + i)))
                    && claim(first)) {
                return IntStream.range(0, count)
                        .mapToObj(i -> first.withPort(first.port() + i * PORTS).toString())
                        .collect(joining(","));
            }
        }
        throw UncrossException.failed(
                "cannot find " + count * PORTS + " free UDP ports in a row on " + host.getHostAddress());
    }

    public int size() {
        return addresses.size();
    }

    public int self() {
        return self;
    }

    /** Where this member's gateway listens. */
    public Address address() {
        return own;
    }

    /** Where Aeron's own clients would connect, in Aeron's form. A member admits none from outside. */
    public String ingressEndpoints() {
        return IntStream.range(0, addresses.size())
                .mapToObj(member -> member + "=" + endpoint(member, MemberPort.INGRESS))
                .collect(joining(","));
    }

    @Override
    public String toString() {
        return "member " + self + " of " + text;
    }

    /** Throws an {@link UncrossException} if the member's name has never resolved. */
    Address address(int member, MemberPort port) {
        Address first = latest(member);
        if (first == null) {
            throw UncrossException.failed(addresses.get(member).whyUnresolved());
        }
        return first.withPort(first.port() + port.offset);
    }

    /** {@code HOST:PORT} for an Aeron channel. Another member keeps its name, so that Aeron follows it to a new address. */
    String endpoint(int member, MemberPort port) {
        NamedAddress named = addresses.get(member);
        return member == self || named.isNumeric()
                ? address(member, port).toString()
                : named.host() + ":" + (named.port() + port.offset);
    }

    /** The list as Aeron takes it. */
    String forAeron() {
        return forAeron(this::endpoint);
    }

    /** The same with each name's latest address, however the hosts were spelled. */
    String resolvedForAeron() {
        return forAeron((member, port) -> latest(member) == null
                ? endpoint(member, port)
                : address(member, port).toString());
    }

    /** The list as it was given. It stays the same when a member moves. */
    List<NamedAddress> names() {
        return addresses;
    }

    /** Looks all names up again, on other threads. */
    CompletableFuture<?> refresh() {
        return CompletableFuture.allOf(
                addresses.stream().map(NamedAddress::refresh).toArray(CompletableFuture<?>[]::new));
    }

    /** Whether a datagram comes from a member's host, and from a port of its range that is not the gateway's. */
    boolean includes(InetSocketAddress source) {
        for (int i = 0; i < addresses.size(); i++) {
            Address member = latest(i);
            if (member == null) {
                continue;
            }
            int offset = source.getPort() - member.port();
            if (offset > MemberPort.REPLIES.offset
                    && offset < PORTS
                    && member.host().equals(source.getAddress())) {
                return true;
            }
        }
        return false;
    }

    /** Aeron would find a taken port only in the middle of an election, and try again for ever. */
    void requireFreePorts() {
        for (MemberPort port : MemberPort.values()) {
            if (!isFree(address(self, port))) {
                throw UncrossException.failed("cannot listen on " + address(self, port) + ": member " + self
                        + " needs that host to be this machine, and " + PORTS + " free UDP ports from "
                        + address().port());
            }
        }
    }

    /** Members bind their ports late and let go of them between runs, so a TCP port stands for the range among such lists. */
    private static boolean claim(Address first) {
        SocketChannel claim = null;
        try {
            claim = SocketChannel.open();
            return CLAIMS.add(claim.bind(first.socketAddress()));
        } catch (IOException taken) {
            CloseHelper.quietClose(claim);
            return false;
        }
    }

    static boolean isFree(Address address) {
        try (DatagramChannel probe = DatagramChannel.open()) {
            probe.bind(address.socketAddress());
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    private @Nullable Address latest(int member) {
        return member == self ? own : addresses.get(member).latest();
    }

    private String forAeron(BiFunction<Integer, MemberPort, String> endpoint) {
        List<MemberPort> ports = List.of(
                MemberPort.INGRESS, MemberPort.CONSENSUS, MemberPort.LOG, MemberPort.CATCH_UP, MemberPort.ARCHIVE);
        return IntStream.range(0, addresses.size())
                .mapToObj(member -> ports.stream()
                        .map(port -> endpoint.apply(member, port))
                        .collect(joining(",", member + ",", "")))
                .collect(joining("|"));
    }

    private static void check(NamedAddress member, List<NamedAddress> earlier) {
        int lastFirstPort = LAST_PORT - PORTS + 1;
        if (member.port() == 0 || member.port() > lastFirstPort) {
            throw UncrossException.unusable(
                    "a member's port must be from 1 to " + lastFirstPort + ", not " + member.port());
        }
        Address address = member.latest();
        if (address != null
                && (address.host().isAnyLocalAddress() || address.host().isMulticastAddress())) {
            throw refusal(member.isNumeric(), "--cluster must name each member's own host, not " + address.hostText());
        }
        earlier.forEach(other -> checkPair(other, member));
    }

    private static void checkPair(NamedAddress first, NamedAddress second) {
        Address one = first.latest();
        Address other = second.latest();
        boolean sameName = first.host().equalsIgnoreCase(second.host());
        boolean lasting = sameName || (first.isNumeric() && second.isNumeric());
        boolean sameHost =
                sameName || (one != null && other != null && one.host().equals(other.host()));
        if (sameHost && Math.abs(first.port() - second.port()) < PORTS) {
            throw refusal(
                    lasting, "the members " + first + " and " + second + " must be at least " + PORTS + " ports apart");
        }
        if (one != null
                && other != null
                && (one.host() instanceof Inet6Address) != (other.host() instanceof Inet6Address)) {
            throw refusal(lasting, "the members " + first + " and " + second + " must both use IPv4, or both IPv6");
        }
    }

    /** What depends on a name's address may be right at the next start. */
    private static UncrossException refusal(boolean lasting, String why) {
        return lasting ? UncrossException.unusable(why) : UncrossException.failed(why);
    }
}
