package io.uncross.cli.web;

import io.uncross.cli.control.StatusCommand;
import io.uncross.cli.options.Durations;
import io.uncross.cli.options.NameCache;
import io.uncross.cli.options.OptionRange;
import io.uncross.cli.options.TrustOptions;
import io.uncross.cli.process.Release;
import io.uncross.cli.process.StopSignal;
import io.uncross.client.SessionOptions;
import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.WebGateway;
import io.uncross.web.WebOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "web",
        sortOptions = false,
        description = {
            "Serves the exchange over HTTP and a WebSocket, and the console, until it is stopped.",
            "It is a client of the node with no key of its own, and prints a line starting with ready."
        },
        footer = {"", "Example:", "  uncross web --connect 127.0.0.1:7410 --data venue"})
public final class WebCommand implements Callable<Integer> {
    private static final int MAX_RATE = 10_000_000;
    private static final int MAX_SOCKETS = 100_000;
    private static final int MAX_TOKEN_SECONDS = 7 * 24 * 3600;

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "The node, or a cluster's members with commas between them. Default: ${DEFAULT-VALUE}.")
    private String addresses = SessionOptions.DEFAULT_ADDRESS;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "Port 0 takes a free one. Default: ${DEFAULT-VALUE}.")
    private String listen = WebOptions.DEFAULT_ADDRESS;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "The data directory of the node or of a member, of which it keeps a history. Without it, it serves all but history.")
    private @Nullable Path data;

    @Option(
            names = "--archive",
            paramLabel = "DIR",
            description = "Where uncross archive has moved the journal's older segments.")
    private @Nullable Path archive;

    @Option(
            names = "--store",
            paramLabel = "DIR",
            description =
                    "Where it keeps its history and the idempotency keys. Default: the folder web in the data directory.")
    private @Nullable Path store;

    @Option(
            names = "--node-key",
            paramLabel = "KEY.pub",
            description =
                    "Talks only to the node with this public key: its node.key.pub, or the 64 hex digits in that.")
    private @Nullable String nodeKey;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to look for a node at the start. Default: ${DEFAULT-VALUE}.")
    private String timeout = "15s";

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "A PEM certificate chain. It then speaks only HTTPS.")
    private @Nullable Path certificates;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's private key, as PEM.")
    private @Nullable Path tlsKey;

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            description = "A name under which visitors reach it. May be repeated.")
    private List<String> hosts = new ArrayList<>();

    @Option(
            names = "--allow-origin",
            paramLabel = "URL",
            description = "Another site whose pages may call it. May be repeated.")
    private List<String> origins = new ArrayList<>();

    @Option(
            names = "--token-seconds",
            paramLabel = "N",
            description = "How long a logon lasts. Default: ${DEFAULT-VALUE}.")
    private int tokenSeconds = 3600;

    @Option(
            names = "--max-requests",
            paramLabel = "N",
            description =
                    "HTTP requests a second from an address; an account has five times as many. Default: ${DEFAULT-VALUE}.")
    private int requestRate = WebOptions.DEFAULT_REQUEST_RATE;

    @Option(
            names = "--max-commands",
            paramLabel = "N",
            description = "Commands a second of a key. Default: ${DEFAULT-VALUE}.")
    private int commandRate = WebOptions.DEFAULT_COMMAND_RATE;

    @Option(
            names = "--max-sockets",
            paramLabel = "N",
            description = "WebSockets of an address. Default: ${DEFAULT-VALUE}.")
    private int sockets = WebOptions.DEFAULT_SOCKETS;

    @Option(
            names = "--echo",
            hidden = true,
            description = "Also serves the bare echo that perf web compares orders with.")
    private boolean echo;

    @Override
    public Integer call() throws IOException {
        NameCache.shorten();
        WebOptions options = options();
        try (WebGateway gateway = WebGateway.start(options)) {
            new StopSignal().thenRun(gateway::close);
            System.out.println("ready on " + gateway.url());
            System.out.flush();
            gateway.await();
        }
        return 0;
    }

    private WebOptions options() throws IOException {
        Duration search = Durations.parse("--timeout", timeout, "a time such as 30s");
        // The key's file is read only once, so that nothing can go wrong with it later.
        VerifyingKey pinned = nodeKey == null ? null : TrustOptions.readKey(nodeKey);
        WebOptions options = new WebOptions(() -> {
                    SessionOptions node = SessionOptions.to(addresses).connectTimeout(search);
                    return pinned == null ? node : node.nodeKey(pinned);
                })
                .listen(listen)
                .allow(hosts, checkedOrigins())
                .release(Release.version())
                .echo(echo)
                .tokenLifetime(
                        Duration.ofSeconds(OptionRange.within("--token-seconds", tokenSeconds, 1, MAX_TOKEN_SECONDS)))
                .limits(
                        OptionRange.within("--max-requests", requestRate, 1, MAX_RATE),
                        OptionRange.within("--max-sockets", sockets, 1, MAX_SOCKETS),
                        OptionRange.within("--max-commands", commandRate, 1, MAX_RATE));
        if (certificates != null && tlsKey != null) {
            options.tls(certificates, tlsKey);
        } else if (certificates != null || tlsKey != null) {
            throw UncrossException.unusable("--tls-cert and --tls-key need each other");
        }
        Path directory = data;
        if (directory != null) {
            options.history(History.open(directory, archive))
                    .store(directory.resolve("web"))
                    .nodeStatus(() -> StatusCommand.json(directory));
        } else if (archive != null) {
            throw UncrossException.unusable("--archive needs --data");
        }
        return store == null ? options : options.store(store);
    }

    private List<String> checkedOrigins() {
        for (String origin : origins) {
            if (!origin.matches("(?i)https?://[^/*\\s]+/?")) {
                throw UncrossException.unusable(
                        "--allow-origin must be a site such as https://example.com, not '" + origin + "'");
            }
        }
        return origins;
    }
}
