package io.uncross.gateway.connection;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.exceptions.RegistrationException;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.session.BatchStatus;
import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.RouteMtu;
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
public final class ConnectionAcceptor implements AutoCloseable {
    private static final int PORT_ATTEMPTS = 100;
    private static final int DISCARDS_PER_TICK = 64;

    private final Transport transport;
    private final GatewayCounters counters;
    private final Address address;
    private final BacklogLimit backlogs;
    private final MessageTranslator translator = new MessageTranslator();
    private final ArrayDeque<Image> arrived = new ArrayDeque<>();
    private final List<Image> abandoned = new ArrayList<>();
    private @Nullable DatagramChannel replyPortReservation;
    private int openConnections;
    private long lastId;

    /** Port 0 asks for any two free ports in a row. */
    public ConnectionAcceptor(Transport transport, Address wanted, BacklogLimit backlogs, GatewayCounters counters) {
        this.backlogs = backlogs;
        this.transport = transport;
        this.counters = counters;
        address = findFreeAddress(wanted);
        Aeron aeron = transport.aeron();
        try {
            aeron.addSubscription(
                    "aeron:udp?endpoint=" + address + "|response-endpoint=" + address.replies(),
                    Transport.STREAM_ID,
                    arrived::add,
                    image -> {});
        } catch (RegistrationException e) {
            throw UncrossException.failed("cannot listen on " + address + ": " + e.getMessage());
        }
        reserveReplyPort();
    }

    public Address address() {
        return address;
    }

    /** How many new connections have yet to be accepted. */
    public int waiting() {
        return arrived.size();
    }

    /** The next new connection, if there is one. */
    public @Nullable ClientConnection accept() {
        Image image = arrived.poll();
        if (image == null) {
            return null;
        }
        ExclusivePublication replies = openReplyPublication(image);
        if (replies == null) {
            counters.increment(CounterId.IGNORED_CONNECTIONS);
            abandoned.add(image);
            return null;
        }
        openConnections++;
        return new ClientConnection(
                ++lastId,
                new FramedConnection(transport, replies, image, this::onDrop),
                image,
                translator,
                backlogs,
                counters);
    }

    public void release(ClientConnection connection) {
        openConnections--;
        connection.link().close();
        abandoned.add(connection.image());
    }

    public void onTick() {
        if (!abandoned.isEmpty()) {
            abandoned.removeIf(ConnectionAcceptor::drain);
        }
        if (openConnections == 0 && replyPortReservation == null) {
            reserveReplyPort();
        }
    }

    @Override
    public void close() {
        freeReplyPort();
    }

    /** Aeron binds the second port only while it has a client, and another program could take it in between. */
    private void reserveReplyPort() {
        try {
            replyPortReservation = DatagramChannel.open();
            replyPortReservation.bind(address.replies().socketAddress());
        } catch (IOException notYetFreedByAeron) {
            freeReplyPort();
        }
    }

    private void freeReplyPort() {
        CloseHelper.quietClose(replyPortReservation);
        replyPortReservation = null;
    }

    private @Nullable ExclusivePublication openReplyPublication(Image image) {
        // The client knows what the path between the two will carry.
        String channel = "aeron:udp?control-mode=response|control=" + address.replies() + "|mtu="
                + RouteMtu.ofReplies(image.mtuLength()) + "|response-correlation-id="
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

    private void onDrop(BatchStatus why) {
        if (why != BatchStatus.EARLY) {
            counters.increment(why == BatchStatus.REPLAYED ? CounterId.REPLAYED_BATCHES : CounterId.FORGED_BATCHES);
        }
    }

    /** Tries the ports first, because Aeron would choose only one, and words its failure for programmers. */
    private static Address findFreeAddress(Address wanted) {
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
                    throw UncrossException.failed("cannot listen on " + wanted + " and the UDP port after it", e);
                }
            }
        }
    }
}
