package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.driver.DefaultNameResolver;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.NameResolver;
import io.uncross.journal.log.NodeLog;
import io.uncross.transport.Address;
import io.uncross.transport.NamedAddress;
import io.uncross.transport.RouteMtu;
import java.net.InetAddress;
import java.net.SocketException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fits a member's driver to the network. It looks the members' names up every second on other threads, and gives Aeron
 * the latest addresses at once, which are also those that the {@link PeerFilter} admits.
 */
final class MemberNetwork implements NameResolver {
    private static final long REFRESH_NANOS = SECONDS.toNanos(1);

    private final MemberAddresses members;
    private final Map<NamedAddress, Optional<Address>> reported = new HashMap<>();
    private long refreshedNanos = System.nanoTime() - REFRESH_NANOS;

    private MemberNetwork(MemberAddresses members) {
        this.members = members;
    }

    static void configure(MediaDriver.Context driver, MemberAddresses members) throws SocketException {
        driver.nameResolver(new MemberNetwork(members))
                .mtuLength(RouteMtu.from(members.address().host()));
    }

    @Override
    public @Nullable InetAddress resolve(String name, String parameter, boolean again) {
        for (NamedAddress member : members.names()) {
            if (member.host().equals(name)) {
                Address address = member.latest();
                return address == null ? null : address.host();
            }
        }
        return DefaultNameResolver.INSTANCE.resolve(name, parameter, again);
    }

    /** The time that Aeron gives is the wall clock's, which can be set back. */
    @Override
    public int doWork(long nowMillis) {
        if (System.nanoTime() - refreshedNanos < REFRESH_NANOS) {
            return 0;
        }
        refreshedNanos = System.nanoTime();
        members.names().stream().filter(member -> !member.isNumeric()).forEach(this::reportChange);
        var unused = members.refresh();
        return 1;
    }

    private void reportChange(NamedAddress member) {
        Optional<Address> address = Optional.ofNullable(member.latest());
        if (!address.equals(reported.put(member, address))) {
            address.ifPresentOrElse(
                    found -> NodeLog.info("the member " + member + " is at " + found),
                    () -> NodeLog.warn(member.whyUnresolved() + ": going on without that member until it resolves"));
        }
    }
}
