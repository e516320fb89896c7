package io.uncross.cli.options;

import io.uncross.engine.pipeline.Durability;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.VerifyingKey;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that make a node a member of a cluster. */
public final class ClusterOptions {
    static {
        NameCache.shorten();
    }

    @Option(
            names = "--cluster",
            paramLabel = "HOST:PORT,...",
            description = "Runs one member of this cluster. Each uses up to " + MemberAddresses.PORTS
                    + " UDP ports from its own. Clients take the same list.")
    private @Nullable String list;

    @Option(names = "--member", paramLabel = "N", description = "This member's place in that list, from 0.")
    private @Nullable Integer member;

    @Option(
            names = "--operator-key",
            paramLabel = "KEY.pub",
            description = "The operator's public key, the same on every member.")
    private @Nullable Path operatorKey;

    public boolean isGiven() {
        return list != null || member != null || operatorKey != null;
    }

    public MemberSettings settings(@Nullable Duration blockInterval, Durability durability, IdleMode idle) {
        if (list == null || member == null || operatorKey == null) {
            throw UncrossException.unusable("--cluster, --member and --operator-key must be given together");
        }
        MemberAddresses members = new MemberAddresses(list, member);
        VerifyingKey key = VerifyingKey.read(operatorKey);
        if (!key.isSound()) {
            throw UncrossException.unusable(operatorKey + " is not a usable Ed25519 public key");
        }
        return new MemberSettings(members, key, blockInterval, durability, idle::strategy);
    }
}
