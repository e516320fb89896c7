package io.uncross.cli.control;

import io.uncross.cli.process.Release;
import io.uncross.engine.pipeline.PipelineCounters;
import io.uncross.gateway.cluster.MemberProgress;
import io.uncross.gateway.metrics.HeapUse;
import io.uncross.gateway.session.SessionInfo;
import io.uncross.journal.History;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.AesGcm;
import io.uncross.protocol.session.VerifyingKey;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running node at one moment.
 *
 * @param nodeKey null for a member that was given none
 * @param member null for a single node
 * @param sessions by id; null if the gateway's thread did not answer
 */
record NodeStatus(
        String release,
        int formatVersion,
        int rulesVersion,
        int schemaVersion,
        @Nullable VerifyingKey nodeKey,
        String aesProvider,
        boolean healthy,
        @Nullable MemberProgress member,
        long commands,
        long unforcedCommands,
        long diskFreeBytes,
        HeapUse heap,
        long stateBytes,
        @Nullable List<SessionInfo> sessions) {
    static NodeStatus of(RunningNode node, @Nullable List<SessionInfo> sessions) throws IOException {
        PipelineCounters pipeline = node.pipeline();
        long forced = pipeline.forced();
        long unforced = Math.max(0, pipeline.offered() - forced);
        return new NodeStatus(
                Release.version(),
                History.open(node.directory()).formatVersion(),
                pipeline.rulesVersion(),
                Schema.VERSION,
                node.gateway().nodeKey().orElse(null),
                AesGcm.provider().getName(),
                node.healthy().getAsBoolean(),
                node.progress().get().orElse(null),
                pipeline.applied(),
                unforced,
                node.directory().toFile().getUsableSpace(),
                HeapUse.now(),
                pipeline.stateBytes(),
                sessions == null
                        ? null
                        : sessions.stream()
                                .sorted(Comparator.comparingLong(SessionInfo::id))
                                .toList());
    }

    String role() {
        return member == null ? "single" : member.role();
    }
}
