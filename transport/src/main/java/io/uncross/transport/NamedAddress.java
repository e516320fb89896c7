package io.uncross.transport;

import io.uncross.protocol.UncrossException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code HOST:PORT} as a user wrote it, and the address that the host had when it was last looked up. Any thread may use
 * it.
 */
public final class NamedAddress {
    private static final Pattern NUMERIC = Pattern.compile("[0-9.]+|[^%]*:[^%]*");
    private static final Pattern NAME = Pattern.compile("[\\w.-]+|\\[[0-9a-fA-F:]+%[\\w.-]+]");

    /** A thread for each lookup under way, so that a name server which hangs holds up no other name. */
    private static final Executor LOOKUPS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "uncross-resolver");
        thread.setDaemon(true);
        return thread;
    });

    private final String host;
    private final int port;
    private final boolean numeric;
    private volatile @Nullable Address latest;
    private CompletableFuture<?> lookup = CompletableFuture.completedFuture(null);

    private NamedAddress(String host, int port) {
        this.host = host;
        this.port = port;
        numeric = NUMERIC.matcher(host).matches();
    }

    /** Looks up no name. Throws an {@link UncrossException} if the text is not {@code HOST:PORT}. */
    public static NamedAddress parse(String text) {
        int colon = text.lastIndexOf(':');
        String digits = text.substring(colon + 1);
        if (colon < 1 || !digits.matches("[0-9]{1,5}") || Integer.parseInt(digits) > Address.MAX_PORT) {
            throw UncrossException.unusable(
                    "the address '" + text + "' must be HOST:PORT, with a port up to " + Address.MAX_PORT);
        }
        NamedAddress address = new NamedAddress(text.substring(0, colon), Integer.parseInt(digits));
        if (address.numeric ? !address.lookUp() : !NAME.matcher(address.host).matches()) {
            throw UncrossException.unusable(
                    "the host of the address '" + text + "' is neither a name nor an IP address");
        }
        return address;
    }

    /** Reads addresses with commas between them. */
    public static List<NamedAddress> parseList(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(item -> parse(item.strip()))
                .toList();
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    /** Whether the host is an IP address, which needs no lookup. */
    public boolean isNumeric() {
        return numeric;
    }

    /** Null while the name has never resolved. A lookup that fails leaves the address as it was. */
    public @Nullable Address latest() {
        return latest;
    }

    /** Looks the name up on another thread, unless that is under way. The future completes when that lookup ends. */
    public synchronized CompletableFuture<?> refresh() {
        if (!numeric && lookup.isDone()) {
            lookup = CompletableFuture.runAsync(this::lookUp, LOOKUPS);
        }
        return lookup.copy();
    }

    /**
     * Looks the name up on this thread.
     *
     * @throws UncrossException if it has never resolved. That may pass, so it is a failure and not unusable input
     */
    public Address resolve() {
        lookUp();
        Address address = latest;
        if (address == null) {
            throw UncrossException.failed(whyUnresolved());
        }
        return address;
    }

    public String whyUnresolved() {
        return "the host of the address '" + this + "' is unknown";
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }

    /** Returns whether it found an address. */
    private boolean lookUp() {
        try {
            latest = new Address(InetAddress.getByName(host), port);
            return true;
        } catch (UnknownHostException e) {
            return false;
        }
    }
}
