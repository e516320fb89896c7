package io.uncross.web;

import io.netty.handler.ssl.SslContext;
import io.uncross.client.SessionOptions;
import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.NamedAddress;
import io.uncross.web.http.HttpRoute;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a gateway listens, which node it serves, and within what limits. */
public final class WebOptions {
    public static final String DEFAULT_ADDRESS = "127.0.0.1:7480";
    public static final int DEFAULT_REQUEST_RATE = 200;
    public static final int DEFAULT_COMMAND_RATE = 20_000;
    public static final int DEFAULT_SOCKETS = 256;

    final Supplier<SessionOptions> node;
    final List<String> hosts = new ArrayList<>();
    final List<String> origins = new ArrayList<>();

    NamedAddress listen = NamedAddress.parse(DEFAULT_ADDRESS);

    @Nullable
    History journal;

    @Nullable
    Path store;

    @Nullable
    SslContext tls;

    Supplier<Optional<String>> nodeStatus = Optional::empty;
    Duration tokenLifetime = Duration.ofHours(1);
    String release = "unreleased";
    int requestRate = DEFAULT_REQUEST_RATE;
    int commandRate = DEFAULT_COMMAND_RATE;
    int sockets = DEFAULT_SOCKETS;
    boolean echo;

    @Nullable
    HttpRoute demoAccounts;

    /** The supplier makes new options for the node, with no key, at each call. */
    public WebOptions(Supplier<SessionOptions> node) {
        this.node = node;
    }

    public WebOptions listen(String address) {
        listen = NamedAddress.parse(address);
        return this;
    }

    /** The journal that the gateway keeps a history of. It needs a {@link #store}. */
    public WebOptions history(History journal) {
        this.journal = journal;
        return this;
    }

    /** The folder for the gateway's own files: the history database, and the idempotency keys. */
    public WebOptions store(Path folder) {
        store = folder;
        return this;
    }

    /** Throws an {@link UncrossException} unless the files are a PEM certificate chain and its private key. */
    public WebOptions tls(Path certificates, Path key) {
        tls = PemFiles.serverContext(certificates, key);
        return this;
    }

    public WebOptions allow(List<String> hosts, List<String> origins) {
        this.hosts.addAll(hosts);
        this.origins.addAll(origins);
        return this;
    }

    /** Gives the operator the JSON of {@code uncross status}. It is called on another thread, and may block. */
    public WebOptions nodeStatus(Supplier<Optional<String>> json) {
        nodeStatus = json;
        return this;
    }

    public WebOptions tokenLifetime(Duration lifetime) {
        tokenLifetime = lifetime;
        return this;
    }

    /** The version that the OpenAPI document names. */
    public WebOptions release(String version) {
        release = version;
        return this;
    }

    /** Requests a second and WebSockets for each address, and commands a second for each key. */
    public WebOptions limits(int requestRate, int sockets, int commandRate) {
        this.requestRate = requestRate;
        this.sockets = sockets;
        this.commandRate = commandRate;
        return this;
    }

    /** Also serves a WebSocket at {@code /echo} that sends each message back, for measurements. */
    public WebOptions echo(boolean serve) {
        echo = serve;
        return this;
    }

    /** Also serves the route by which the console of a demo gets a visitor an account. */
    public WebOptions demoAccounts(HttpRoute route) {
        demoAccounts = route;
        return this;
    }
}
