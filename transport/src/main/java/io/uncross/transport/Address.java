package io.uncross.transport;

import io.uncross.protocol.UncrossException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Where a node listens: it receives on this UDP port, and sends from the next. */
public record Address(InetAddress host, int port) {
    public static final String DEFAULT = "127.0.0.1:7410";

    /** The last port that has a next. */
    public static final int MAX_PORT = 65_534;

    /** Throws an {@link UncrossException} if the text is not {@code HOST:PORT}, or the host is unknown. */
    public static Address parse(String text) {
        return NamedAddress.parse(text).resolve();
    }

    public Address withPort(int other) {
        return new Address(host, other);
    }

    /** The address that the node sends from. */
    public Address replies() {
        return withPort(port + 1);
    }

    public InetSocketAddress socketAddress() {
        return new InetSocketAddress(host, port);
    }

    /** The host as a URI has it. */
    public String hostText() {
        return host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
    }

    @Override
    public String toString() {
        return hostText() + ":" + port;
    }
}
