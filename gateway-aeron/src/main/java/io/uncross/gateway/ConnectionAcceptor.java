package io.uncross.gateway;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.exceptions.RegistrationException;
import io.uncross.gateway.GatewayCounters.Count;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.session.MessageAuthenticator;
import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * The node's side of Aeron's response channels. A reply goes to where the client's own datagrams come from, never to an
 * address in a message.
 */
final class ConnectionAcceptor implements AutoCloseable {
    private static final int PORT_ATTEMPTS = 100;
    private static final int DISCARDS_PER_TICK = 64;

    private final Transport transport;
    private final GatewayCounters counters;
    private final Address address;
    private final MessageTranslator translator = new MessageTranslator();
    private final ArrayDeque<Image> arrived = new ArrayDeque<>();
    private final List<Image> abandoned = new ArrayList<>();
    private @Nullable DatagramChannel placeholder;
    private int links;

    /** Port 0 asks for any two free ports in a row. */
    ConnectionAcceptor(Transport transport, Address wanted, GatewayCounters counters) {
        this.transport = transport;
        this.counters = counters;
        address = freeAddress(wanted);
        Aeron aeron = transport.aeron();
        try {
            aeron.addSubscription(
                    "aeron:udp?endpoint=" + address + "|response-endpoint=" + address.replies(),
                    Transport.STREAM_ID,
                    arrived::add,
                    image -> {});
        } catch (RegistrationException e) {
            throw UncrossException.unusable("cannot listen on " + address + ": " + e.getMessage());
        }
        holdReplyPort();
    }

    Address address() {
        return address;
    }

    /** The next new connection, if there is one. */
    @Nullable
    ClientConnection accept() {
        Image image = arrived.poll();
        if (image == null) {
            return null;
        }
        ExclusivePublication replies = repliesTo(image);
        if (replies == null) {
            counters.counts.increment(Count.IGNORED_CONNECTIONS);
            abandoned.add(image);
            return null;
        }
        links++;
        return new ClientConnection(
                new FramedConnection(transport, replies, image, this::onDrop), image, translator, counters);
    }

    void release(ClientConnection connection) {
        links--;
        connection.link.close();
        abandoned.add(connection.image);
    }

    void onTick() {
        if (!abandoned.isEmpty()) {
            abandoned.removeIf(ConnectionAcceptor::drain);
        }
        if (links == 0 && placeholder == null) {
            holdReplyPort();
        }
    }

    @Override
    public void close() {
        freeReplyPort();
    }

    /** Aeron binds the second port only while it has a client, and another program could take it in between. */
    private void holdReplyPort() {
        try {
            placeholder = DatagramChannel.open();
            placeholder.bind(address.replies().socketAddress());
        } catch (IOException notYetFreedByAeron) {
            freeReplyPort();
        }
    }

    private void freeReplyPort() {
        CloseHelper.quietClose(placeholder);
        placeholder = null;
    }

    private @Nullable ExclusivePublication repliesTo(Image image) {
        // The client knows what the path between the two will carry.
        String channel = "aeron:udp?control-mode=response|control=" + address.replies() + "|mtu="
                + Math.min(image.mtuLength(), Transport.LOOPBACK_MTU) + "|response-correlation-id="
                + image.correlationId();
        freeReplyPort();
        try {
            return transport.aeron().addExclusivePublication(channel, Transport.STREAM_ID);
        } catch (RegistrationException askedForNoReplies) {
            return null;
        }
    }

    /** Aeron frees an image only once it has been read to its end. Returns whether it has. */
    private static boolean drain(Image image) {
        image.poll((buffer, offset, length, header) -> {}, DISCARDS_PER_TICK);
        return image.isClosed();
    }

    private void onDrop(MessageAuthenticator.Verdict why) {
        if (why != MessageAuthenticator.Verdict.EARLY) {
            counters.counts.increment(
                    why == MessageAuthenticator.Verdict.REPLAYED ? Count.REPLAYED_BATCHES : Count.FORGED_BATCHES);
        }
    }

    /** Tries the ports first, because Aeron would choose only one, and words its failure for programmers. */
    private static Address freeAddress(Address wanted) {
        for (int attempt = 1; ; attempt++) {
            try (DatagramChannel first = DatagramChannel.open();
                    DatagramChannel second = DatagramChannel.open()) {
                int port =
                        ((InetSocketAddress) first.bind(wanted.socketAddress()).getLocalAddress()).getPort();
                if (port <= Address.MAX_PORT) {
                    second.bind(wanted.withPort(port).replies().socketAddress());
                    return wanted.withPort(port);
                }
            } catch (IOException e) {
                if (wanted.port() != 0 || attempt >= PORT_ATTEMPTS) {
                    throw UncrossException.unusable("cannot listen on " + wanted + " and the UDP port after it", e);
                }
            }
        }
    }
}
