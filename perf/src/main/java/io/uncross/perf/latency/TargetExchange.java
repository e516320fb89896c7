package io.uncross.perf.latency;

import io.uncross.client.SessionOptions;
import io.uncross.perf.harness.LocalNode;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/**
 * A running exchange to send orders to: a node, or the members of a cluster.
 *
 * @param address as the client library takes it
 * @param trust adds the options that say which node a session may talk to
 */
public record TargetExchange(String address, Path operatorKey, UnaryOperator<SessionOptions> trust) {
    TargetExchange(String address, Path operatorKey) {
        this(address, operatorKey, UnaryOperator.identity());
    }

    SessionOptions options(SigningKey key) {
        return trust.apply(OperatorSession.options(address, key).allowUnencrypted(false));
    }

    static TargetExchange of(LocalNode node) {
        return new TargetExchange(node.address(), node.operatorKey());
    }
}
