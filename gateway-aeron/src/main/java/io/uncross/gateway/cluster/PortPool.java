package io.uncross.gateway.cluster;

import io.aeron.driver.media.PortManager;
import io.aeron.driver.media.UdpChannel;
import io.uncross.transport.Address;
import java.net.BindException;
import java.net.InetSocketAddress;

/**
 * Binds each socket that Aeron would put on any interface and any port to the member's host and range instead. That is
 * also how the other members know its datagrams.
 */
final class PortPool implements PortManager {
    private static final int FIXED = MemberAddresses.MemberPort.values().length;

    private final Address first;
    private final boolean[] inUse = new boolean[MemberAddresses.PORTS - FIXED];
    private int latest;

    PortPool(Address member) {
        first = member.withPort(member.port() + FIXED);
    }

    /** Takes the ports in turn, so that late datagrams for a closed socket seldom reach a new one. */
    @Override
    public InetSocketAddress getManagedPort(UdpChannel channel, InetSocketAddress wanted) throws BindException {
        if (wanted.getPort() != 0) {
            return wanted;
        }
        for (int tried = 0; tried < inUse.length; tried++) {
            latest = (latest + 1) % inUse.length;
            Address address = first.withPort(first.port() + latest);
            if (!inUse[latest] && MemberAddresses.isFree(address)) {
                inUse[latest] = true;
                return address.socketAddress();
            }
        }
        throw new BindException("none of the " + inUse.length + " UDP ports from " + first + " is free");
    }

    @Override
    public void freeManagedPort(InetSocketAddress address) {
        int index = address.getPort() - first.port();
        if (index >= 0 && index < inUse.length) {
            inUse[index] = false;
        }
    }
}
