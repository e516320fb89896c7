package io.uncross.cli.control;

import io.uncross.engine.pipeline.PipelineCounters;
import io.uncross.gateway.Gateway;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.cluster.ClusterMember;
import io.uncross.gateway.cluster.MemberProgress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * The parts of a node that its operator may ask about, from any thread.
 *
 * @param progress empty for a single node
 */
public record RunningNode(
        Path directory,
        Gateway gateway,
        PipelineCounters pipeline,
        BooleanSupplier healthy,
        Supplier<Optional<MemberProgress>> progress) {
    public static RunningNode of(Path directory, SingleNode node) {
        return new RunningNode(directory, node.gateway(), node.pipeline().counters(), node::isHealthy, Optional::empty);
    }

    public static RunningNode of(Path directory, ClusterMember member) {
        return new RunningNode(
                directory,
                member.gateway(),
                member.pipeline().counters(),
                member::isHealthy,
                () -> Optional.of(member.progress()));
    }
}
