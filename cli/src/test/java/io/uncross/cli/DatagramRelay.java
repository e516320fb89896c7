package io.uncross.cli;

import io.uncross.transport.Address;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** Stands between clients and a node on loopback as a NAT would, and shows each datagram to a filter. */
final class DatagramRelay implements AutoCloseable {
    private interface Route {
        void forward(SocketAddress from, ByteBuffer datagram) throws IOException;
    }

    final AtomicLong lost = new AtomicLong();

    private final Selector selector = Selector.open();
    private final Predicate<ByteBuffer> passes;
    private final Address address;
    private final Thread thread = new Thread(this::run, "relay");
    private volatile boolean closed;

    /** The filter runs on the relay's thread. It may change a datagram, and returns false to lose it. */
    DatagramRelay(Address node, Predicate<ByteBuffer> passes) throws IOException {
        this.passes = passes;
        address = relayBothPorts(node);
        thread.start();
    }

    private Address relayBothPorts(Address node) throws IOException {
        while (true) {
            DatagramChannel first = bind(node.withPort(0));
            Address found = node.withPort(((InetSocketAddress) first.getLocalAddress()).getPort());
            try {
                relay(bind(found.replies()), node.replies());
                relay(first, node);
                return found;
            } catch (IOException taken) {
                first.close();
            }
        }
    }

    Address address() {
        return address;
    }

    @Override
    public void close() throws IOException, InterruptedException {
        closed = true;
        thread.join();
        for (SelectionKey key : selector.keys()) {
            key.channel().close();
        }
        selector.close();
    }

    private void relay(DatagramChannel front, Address target) throws IOException {
        Map<SocketAddress, DatagramChannel> backs = new HashMap<>();
        listen(front, (client, datagram) -> {
            if (!backs.containsKey(client)) {
                backs.put(client, bind(target.withPort(0)));
                listen(backs.get(client), (node, reply) -> front.send(reply, client));
            }
            backs.get(client).send(datagram, target.socketAddress());
        });
    }

    private void listen(DatagramChannel channel, Route route) throws IOException {
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, route);
    }

    private static DatagramChannel bind(Address address) throws IOException {
        return DatagramChannel.open().bind(address.socketAddress());
    }

    private void run() {
        ByteBuffer datagram = ByteBuffer.allocateDirect(65_536);
        try {
            while (!closed) {
                selector.select(20);
                for (SelectionKey key : selector.selectedKeys()) {
                    SocketAddress from = ((DatagramChannel) key.channel()).receive(datagram.clear());
                    if (from != null && !passes.test(datagram.flip().order(ByteOrder.LITTLE_ENDIAN))) {
                        lost.incrementAndGet();
                    } else if (from != null) {
                        ((Route) key.attachment()).forward(from, datagram);
                    }
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
