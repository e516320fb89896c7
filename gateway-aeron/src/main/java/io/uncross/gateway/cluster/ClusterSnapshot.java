package io.uncross.gateway.cluster;

import io.aeron.cluster.codecs.MessageHeaderDecoder;
import io.aeron.cluster.codecs.SnapshotMark;
import io.aeron.cluster.codecs.SnapshotMarkerDecoder;
import java.util.List;
import org.agrona.DirectBuffer;

/** A cluster snapshot in memory: the few messages that the consensus module and the service wrote. */
record ClusterSnapshot(List<DirectBuffer> module, List<DirectBuffer> service) {
    /** Whether both parts have been written to their end, and at the same place in the log. */
    boolean isWhole() {
        return module.size() >= 2
                && service.size() >= 3
                && isEnd(module.get(module.size() - 1))
                && isEnd(service.get(service.size() - 2))
                && marker(service.get(0)).logPosition() == position();
    }

    long position() {
        return marker(module.get(0)).logPosition();
    }

    long term() {
        return marker(module.get(0)).leadershipTermId();
    }

    /** How many commands come before it. */
    long sequence() {
        return LogService.sequenceOf(service.get(service.size() - 1), 0);
    }

    private static boolean isEnd(DirectBuffer message) {
        return new MessageHeaderDecoder().wrap(message, 0).templateId() == SnapshotMarkerDecoder.TEMPLATE_ID
                && marker(message).mark() == SnapshotMark.END;
    }

    private static SnapshotMarkerDecoder marker(DirectBuffer message) {
        return new SnapshotMarkerDecoder().wrapAndApplyHeader(message, 0, new MessageHeaderDecoder());
    }
}
