package io.uncross.client;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.exceptions.RegistrationException;
import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The client's side of an Aeron response channel to one node. */
final class ResponseChannel implements AutoCloseable {
    private final Transport transport;
    private final Subscription subscription;
    private final ExclusivePublication publication;
    private @Nullable FramedConnection connection;

    ResponseChannel(Transport transport, Address node) throws IOException {
        this.transport = transport;
        Address local = localAddressTowards(node);
        String mtu = node.host().isLoopbackAddress() ? "|mtu=" + Transport.LOOPBACK_MTU : "";
        Aeron aeron = transport.aeron();
        Subscription replies = null;
        try {
            replies = aeron.addSubscription(
                    "aeron:udp?control-mode=response|control=" + node.replies() + "|endpoint=" + local,
                    Transport.STREAM_ID);
            publication = aeron.addExclusivePublication(
                    "aeron:udp?endpoint=" + node + "|interface=" + local.hostText() + mtu + "|response-correlation-id="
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

    /** Aeron would listen on every interface. Connecting a datagram socket finds the route, and sends nothing. */
    private static Address localAddressTowards(Address node) throws IOException {
        try (DatagramChannel probe = DatagramChannel.open()) {
            probe.connect(node.socketAddress());
            return new Address(((InetSocketAddress) probe.getLocalAddress()).getAddress(), 0);
        }
    }
}
