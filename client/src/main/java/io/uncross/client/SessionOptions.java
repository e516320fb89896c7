package io.uncross.client;

import io.aeron.logbuffer.FrameDescriptor;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.Address;
import io.uncross.transport.NamedAddress;
import io.uncross.transport.RouteMtu;
import io.uncross.transport.Transport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** Where a session connects, and as whom. They are read when it opens, so one set may open many. */
public final class SessionOptions {
    /** Where a node listens unless it is told otherwise. */
    public static final String DEFAULT_ADDRESS = Address.DEFAULT;

    final List<NamedAddress> addresses;

    @Nullable
    SigningKey key;

    @Nullable
    VerifyingKey nodeKey;

    @Nullable
    RemoteSigner signer;

    boolean allowUnencrypted;
    boolean cancelOnDisconnect;
    boolean allAccounts;
    long stream;
    long position = -1;
    int mtu = Transport.LOOPBACK_MTU;
    Duration connectTimeout = Duration.ofSeconds(5);
    Duration reconnectTimeout = Duration.ofDays(365);
    Function<Connector, IdleStrategy> idle = Connector::idleStrategy;

    private SessionOptions(List<NamedAddress> addresses) {
        this.addresses = addresses;
    }

    /**
     * Starts from {@code HOST:PORT}, or the addresses of a cluster's members with commas between them. A name is looked up each time
     * that a session tries it.
     *
     * @throws UncrossException if one is malformed
     */
    public static SessionOptions to(String addresses) {
        return new SessionOptions(NamedAddress.parseList(addresses));
    }

    /** With no key, a session can only follow markets. */
    public SessionOptions key(SigningKey key) {
        this.key = key;
        return this;
    }

    /** Throws an {@link UncrossException} if the file holds no Ed25519 private key. */
    public SessionOptions key(Path file) {
        return key(SigningKey.read(file));
    }

    /**
     * Pins the node's key: the session tells nothing to a node that cannot prove it. With no pin a session is still
     * encrypted, but whoever can intercept its logon can pose as the node.
     */
    public SessionOptions nodeKey(VerifyingKey key) {
        nodeKey = key;
        return this;
    }

    /** Throws an {@link UncrossException} if the file, which is the node's {@code node.key.pub}, holds no public key. */
    public SessionOptions nodeKey(Path file) {
        return nodeKey(VerifyingKey.read(file));
    }

    /**
     * Lets the session do without encryption if the node is of the first release, which has none. A node that can encrypt
     * still does. It has no effect if a key is pinned.
     */
    public SessionOptions allowUnencrypted(boolean allow) {
        allowUnencrypted = allow;
        return this;
    }

    /** Has the node cancel all orders of the account when this session ends, or is silent for 5 seconds. */
    public SessionOptions cancelOnDisconnect(boolean cancel) {
        cancelOnDisconnect = cancel;
        return this;
    }

    /** Gives the operator the reports of every account. It does nothing for a trader. */
    public SessionOptions allAccounts(boolean all) {
        allAccounts = all;
        return this;
    }

    /** Carries on where a session of a program that died had got to: its {@code stream()} and {@code position()}. */
    public SessionOptions resume(long stream, long position) {
        if (stream == 0 || position < 0) {
            throw new IllegalArgumentException("no session had stream " + stream + " and position " + position);
        }
        this.stream = stream;
        this.position = position;
        return this;
    }

    /** How long to try while no node has ever answered; 5 seconds by default. */
    public SessionOptions connectTimeout(Duration timeout) {
        connectTimeout = timeout;
        return this;
    }

    /** How long to try once a node has answered; by default a year. */
    public SessionOptions reconnectTimeout(Duration timeout) {
        reconnectTimeout = timeout;
        return this;
    }

    /**
     * Keeps the datagrams of both directions to so many bytes, without their IP and UDP headers. By default they fit the
     * network device, and any route that carries 1,280 bytes.
     */
    public SessionOptions mtu(int bytes) {
        if (bytes < RouteMtu.LEAST) {
            throw new IllegalArgumentException("the MTU must be at least " + RouteMtu.LEAST + ", not " + bytes);
        }
        mtu = bytes & -FrameDescriptor.FRAME_ALIGNMENT;
        return this;
    }

    /** What the thread of a {@link Client} does when it has no work. By default it is {@link Connector#idleStrategy}. */
    public SessionOptions idle(Supplier<IdleStrategy> idle) {
        this.idle = connector -> idle.get();
        return this;
    }
}
