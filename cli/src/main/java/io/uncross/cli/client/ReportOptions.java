package io.uncross.cli.client;

import io.uncross.client.Since;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.text.Times;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code send} prints the account's reports too. */
final class ReportOptions {
    @Option(
            names = "--reports",
            description =
                    "Also prints the account's reports, such as an auction's fills, and goes on until Ctrl-C. The operator gets those of every account.")
    private boolean live;

    @Option(
            names = "--since-position",
            paramLabel = "N",
            description = "First prints the account's past reports after this position; 0 gives all.")
    private @Nullable Long position;

    @Option(
            names = "--since-time",
            paramLabel = "TIME",
            description = "The same from this time on, in Unix seconds or ISO 8601.")
    private @Nullable String time;

    boolean live() {
        return live;
    }

    Optional<Since> since() {
        if (position == null && time == null) {
            return Optional.empty();
        }
        if (position != null && position < 0) {
            throw UncrossException.unusable("--since-position must be 0 or more, not " + position);
        }
        try {
            return Optional.of(new Since(position == null ? 0 : position, time == null ? 0 : Times.parse(time)));
        } catch (IllegalArgumentException e) {
            throw UncrossException.unusable("--since-time: " + e.getMessage());
        }
    }
}
