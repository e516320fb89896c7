package io.uncross.cli.node;

import io.uncross.gateway.Gateway;
import io.uncross.gateway.NodeKey;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a node's own key comes from. */
final class NodeKeyOption {
    @Option(
            names = "--node-key",
            paramLabel = "FILE",
            description = "The private key whose public half clients pin, the same on every member. Default:"
                    + " DIR/node.key, which a single node makes if it is missing.")
    private @Nullable Path file;

    private @Nullable SigningKey given;

    /** Reads the file that was named, so that a mistake shows before the directory is touched. */
    void read() {
        given = file == null ? null : SigningKey.read(file);
    }

    SigningKey ofSingleNode(Path directory) {
        return given == null ? NodeKey.ensure(directory) : given;
    }

    /** A member makes no key, since a client that pinned it would refuse the next leader. */
    @Nullable
    SigningKey ofMember(Path directory) {
        return given == null ? NodeKey.find(directory).orElse(null) : given;
    }

    static void log(Gateway gateway) {
        gateway.nodeKey()
                .ifPresentOrElse(
                        key -> NodeLog.info("node key " + key + ", which clients can pin with --node-key"),
                        () -> NodeLog.warn(
                                "this member has no node key, so sessions are encrypted but clients cannot pin the cluster."
                                        + " Make one with `uncross keygen node.key`, and give it to every member as --node-key"));
    }
}
