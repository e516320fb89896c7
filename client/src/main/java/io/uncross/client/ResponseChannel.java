package io.uncross.client;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.exceptions.RegistrationException;
import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.RouteMtu;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.channels.DatagramChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The client's side of an Aeron response channel to one node. */
final class ResponseChannel implements AutoCloseable {
    private final Transport transport;
    private final Subscription subscription;
    private final ExclusivePublication publication;
    private @Nullable FramedConnection connection;

    ResponseChannel(Transport transport, Address node, int mtu) throws IOException {
        this.transport = transport;
        Address local = localAddressTowards(node);
        String source = bindingTo(local) + "|mtu=" + Math.min(mtu, RouteMtu.from(local.host()));
        Aeron aeron = transport.aeron();
        Subscription replies = null;
        try {
            replies = aeron.addSubscription(
                    "aeron:udp?control-mode=response|control=" + node.replies() + "|endpoint=" + local,
                    Transport.STREAM_ID);
            publication = aeron.addExclusivePublication(
                    "aeron:udp?endpoint=" + node + "|" + source + "|response-correlation-id="
                            + replies.registrationId(),
                    Transport.STREAM_ID);
            subscription = replies;
        } catch (RegistrationException e) {
            CloseHelper.close(replies);
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Whether something at the address speaks Aeron. */
    boolean isAnswered() {
        return publication.isConnected();
    }

    /** Opens the connection once both directions are up, and from then on gives the same one. */
    @Nullable
    FramedConnection connect() {
        if (connection == null && subscription.imageCount() > 0) {
            connection = new FramedConnection(transport, publication, subscription.imageAtIndex(0), why -> {});
        }
        return connection;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(publication, subscription);
    }

    /**
     * Sessions with the same {@code interface} share a socket. But Aeron finds only a device that is loopback or can multicast,
     * which a tunnel such as WireGuard cannot. A {@code control} address binds a socket of its own on any device.
     */
    private static String bindingTo(Address local) throws SocketException {
        NetworkInterface device = NetworkInterface.getByInetAddress(local.host());
        boolean found = device != null && device.isUp() && (device.isLoopback() || device.supportsMulticast());
        return found ? "interface=" + local.hostText() : "control=" + local;
    }

    /** Aeron would listen on every interface. Connecting a datagram socket finds the route, and sends nothing. */
    private static Address localAddressTowards(Address node) throws IOException {
        try (DatagramChannel probe = DatagramChannel.open()) {
            probe.connect(node.socketAddress());
            return new Address(((InetSocketAddress) probe.getLocalAddress()).getAddress(), 0);
        }
    }
}
