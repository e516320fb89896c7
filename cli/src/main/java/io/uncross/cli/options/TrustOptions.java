package io.uncross.cli.options;

import io.uncross.client.SessionOptions;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.VerifyingKey;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which node a command may talk to. */
public final class TrustOptions {
    private static final Pattern HEX_KEY = Pattern.compile("[0-9a-fA-F]{64}");

    @Option(
            names = "--node-key",
            paramLabel = "KEY.pub",
            description =
                    "Talks only to the node with this public key: its node.key.pub, or the 64 hex digits in that.")
    private @Nullable String nodeKey;

    @Option(
            names = "--allow-unencrypted",
            description = "Also connects to a node of the first release, which cannot encrypt.")
    private boolean allowUnencrypted;

    public boolean isGiven() {
        return nodeKey != null || allowUnencrypted;
    }

    public SessionOptions applyTo(SessionOptions options) {
        if (nodeKey == null) {
            return options.allowUnencrypted(allowUnencrypted);
        }
        if (allowUnencrypted) {
            throw UncrossException.unusable(
                    "--node-key and --allow-unencrypted exclude each other: a node that does not encrypt has no key");
        }
        return options.nodeKey(readKey(nodeKey));
    }

    /** Reads a file of a public key, or the digits in that. */
    public static VerifyingKey readKey(String key) {
        return HEX_KEY.matcher(key).matches()
                ? VerifyingKey.of(HexFormat.of().parseHex(key))
                : VerifyingKey.read(Path.of(key));
    }
}
