package io.uncross.cli.client;

import io.uncross.cli.options.Durations;
import io.uncross.cli.options.NameCache;
import io.uncross.cli.options.TrustOptions;
import io.uncross.client.SessionOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that connects to a node. */
final class ConnectOptions {
    private static final Duration RECONNECT_TIMEOUT = Duration.ofSeconds(15);

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "The node, or a cluster's members with commas between them. Default: ${DEFAULT-VALUE}.")
    private String addresses = SessionOptions.DEFAULT_ADDRESS;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long to look for a node. Default: 5s at first, and 15s once one has answered.")
    private @Nullable String timeout;

    @Mixin
    private final TrustOptions trust = new TrustOptions();

    SessionOptions sessionOptions() {
        NameCache.shorten();
        SessionOptions options = trust.applyTo(SessionOptions.to(addresses)).reconnectTimeout(RECONNECT_TIMEOUT);
        if (timeout != null) {
            Duration limit = Durations.parse("--timeout", timeout, "a time such as 30s");
            options.connectTimeout(limit).reconnectTimeout(limit);
        }
        return options;
    }
}
