package io.uncross.gateway.cluster;

import static java.util.stream.Collectors.joining;

import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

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
    private final List<Address> addresses;
    private final int self;

    /**
     * Reads addresses with commas between them, and this member's place among them, from 0.
     *
     * @throws UncrossException if they cannot make a cluster
     */
    public MemberAddresses(String list, int self) {
        text = list.replaceAll("\\s", "");
        addresses = Address.parseList(list);
        this.self = self;
        if (addresses.size() > MAX_MEMBERS) {
            throw UncrossException.unusable(
                    "--cluster must list at most " + MAX_MEMBERS + " members, not " + addresses.size());
        }
        if (self < 0 || self >= addresses.size()) {
            throw UncrossException.unusable("--member must be from 0 to " + (addresses.size() - 1) + ", not " + self);
        }
        for (int i = 0; i < addresses.size(); i++) {
            check(addresses.get(i), addresses.subList(0, i));
        }
    }

    /** A list for that many members on loopback, whose ports are all free just now. */
    public static String onLoopback(int count) {
        for (int trial = 0; trial < TRIALS; trial++) {
            Address first = new Address(
                    InetAddress.getLoopbackAddress(),
                    ThreadLocalRandom.current().nextInt(FIRST_TRIAL_PORT, LAST_TRIAL_PORT));
            if (IntStream.range(0, count * PORTS).allMatch(i -> isFree(first.withPort(first.port() + i)))) {
                return IntStream.range(0, count)
                        .mapToObj(i -> first.withPort(first.port() + i * PORTS).toString())
                        .collect(joining(","));
            }
        }
        throw UncrossException.failed("cannot find " + count * PORTS + " free UDP ports in a row on loopback");
    }

    public int self() {
        return self;
    }

    /** Where this member's gateway listens. */
    public Address address() {
        return addresses.get(self);
    }

    /** Where Aeron's own clients would connect, in Aeron's form. A member admits none from outside. */
    public String ingressEndpoints() {
        return IntStream.range(0, addresses.size())
                .mapToObj(member -> member + "=" + address(member, MemberPort.INGRESS))
                .collect(joining(","));
    }

    @Override
    public String toString() {
        return "member " + self + " of " + text;
    }

    Address address(int member, MemberPort port) {
        Address first = addresses.get(member);
        return first.withPort(first.port() + port.offset);
    }

    /** The list as Aeron takes it. It is the same on every member, however the hosts were spelled. */
    String forAeron() {
        List<String> members = new ArrayList<>();
        for (int i = 0; i < addresses.size(); i++) {
            int member = i;
            members.add(List.of(
                            MemberPort.INGRESS,
                            MemberPort.CONSENSUS,
                            MemberPort.LOG,
                            MemberPort.CATCH_UP,
                            MemberPort.ARCHIVE)
                    .stream()
                    .map(port -> address(member, port).toString())
                    .collect(joining(",", member + ",", "")));
        }
        return String.join("|", members);
    }

    boolean areAllOnLoopback() {
        return addresses.stream().allMatch(address -> address.host().isLoopbackAddress());
    }

    /** Whether a datagram comes from a member's host, and from a port of its range that is not the gateway's. */
    boolean includes(InetSocketAddress source) {
        for (int i = 0; i < addresses.size(); i++) {
            Address member = addresses.get(i);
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
                throw UncrossException.unusable("cannot listen on " + address(self, port) + ": member " + self
                        + " needs that host to be this machine, and " + PORTS + " free UDP ports from "
                        + address().port());
            }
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

    private static void check(Address member, List<Address> earlier) {
        if (member.host().isAnyLocalAddress() || member.host().isMulticastAddress()) {
            throw UncrossException.unusable("--cluster must name each member's own host, not " + member.hostText());
        }
        int lastFirstPort = LAST_PORT - PORTS + 1;
        if (member.port() == 0 || member.port() > lastFirstPort) {
            throw UncrossException.unusable(
                    "a member's port must be from 1 to " + lastFirstPort + ", not " + member.port());
        }
        for (Address other : earlier) {
            if (other.host().equals(member.host()) && Math.abs(other.port() - member.port()) < PORTS) {
                throw UncrossException.unusable(
                        "the members " + other + " and " + member + " must be at least " + PORTS + " ports apart");
            }
        }
    }
}
