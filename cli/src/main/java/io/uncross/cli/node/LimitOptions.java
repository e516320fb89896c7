package io.uncross.cli.node;

import static io.uncross.cli.options.OptionRange.within;

import io.uncross.gateway.limits.GatewayLimits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code serve} that limit its clients. */
final class LimitOptions {
    /** The engine remembers 1,024 streams for a key. */
    private static final int MAX_SESSIONS = 1000;

    @Option(names = "--max-sessions", paramLabel = "N", description = "Of all traders. Default: ${DEFAULT-VALUE}.")
    private int sessions = GatewayLimits.DEFAULT_SESSIONS;

    @Option(names = "--max-sessions-per-account", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int sessionsPerAccount = GatewayLimits.DEFAULT_SESSIONS_PER_ACCOUNT;

    @Option(
            names = "--max-watchers",
            paramLabel = "N",
            description = "Sessions with no key. Default: ${DEFAULT-VALUE}.")
    private int watchers = GatewayLimits.DEFAULT_WATCHERS;

    @Option(
            names = "--max-rate",
            paramLabel = "N",
            description = "Messages a second from one session. Default: ${DEFAULT-VALUE}.")
    private int rate = GatewayLimits.DEFAULT_RATE;

    @Option(
            names = "--max-refusals",
            paramLabel = "N",
            description =
                    "Refused commands a second from one account, past which it is slowed. Default: ${DEFAULT-VALUE}.")
    private int refusals = GatewayLimits.DEFAULT_REFUSALS;

    @Option(
            names = "--disk-reserve",
            paramLabel = "MB",
            description = "With less free disk, no new orders are taken. Default: 5%% of the disk, and at most 1024.")
    private @Nullable Integer diskReserve;

    @Option(names = "--require-encryption", description = "Refuses clients of the first release, which cannot encrypt.")
    private boolean requireEncryption;

    GatewayLimits limits() {
        GatewayLimits limits = new GatewayLimits().requireEncryption(requireEncryption);
        if (diskReserve != null) {
            limits.diskReserve((long) within("--disk-reserve", diskReserve, 0, Integer.MAX_VALUE) << 20);
        }
        return limits.refusals(within("--max-refusals", refusals, 1, Integer.MAX_VALUE))
                .sessions(within("--max-sessions", sessions, 1, MAX_SESSIONS))
                .sessionsPerAccount(within("--max-sessions-per-account", sessionsPerAccount, 1, MAX_SESSIONS))
                .watchers(within("--max-watchers", watchers, 0, MAX_SESSIONS))
                .rate(within("--max-rate", rate, GatewayLimits.MIN_RATE, Integer.MAX_VALUE));
    }
}
