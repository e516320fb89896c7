package io.uncross.perf.latency;

import io.uncross.perf.harness.LocalNode;
import java.nio.file.Path;

/**
 * A running exchange to send orders to: a node, or the members of a cluster.
 *
 * @param address as the client library takes it
 */
public record TargetExchange(String address, Path operatorKey) {
    static TargetExchange of(LocalNode node) {
        return new TargetExchange(node.address(), node.operatorKey());
    }
}
