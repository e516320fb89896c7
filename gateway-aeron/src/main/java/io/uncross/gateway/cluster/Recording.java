package io.uncross.gateway.cluster;

import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.service.ClusteredServiceContainer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What an archive says of a recording.
 *
 * @param stop {@link AeronArchive#NULL_POSITION} while it is being recorded
 */
record Recording(
        long id, int stream, long start, long stop, int initialTermId, int segmentLength, int termLength, int mtu) {
    static final int LOG = ConsensusModule.Configuration.LOG_STREAM_ID_DEFAULT;
    static final int MODULE_SNAPSHOT = ConsensusModule.Configuration.SNAPSHOT_STREAM_ID_DEFAULT;
    static final int SERVICE_SNAPSHOT = ClusteredServiceContainer.Configuration.SNAPSHOT_STREAM_ID_DEFAULT;

    /** Newest first. */
    static List<Recording> listAll(AeronArchive archive) {
        List<Recording> all = new ArrayList<>();
        archive.listRecordings(
                0,
                Integer.MAX_VALUE,
                (session,
                        request,
                        id,
                        startTime,
                        stopTime,
                        start,
                        stop,
                        initialTermId,
                        segmentLength,
                        termLength,
                        mtu,
                        sessionId,
                        stream,
                        stripped,
                        channel,
                        source) ->
                        all.add(new Recording(id, stream, start, stop, initialTermId, segmentLength, termLength, mtu)));
        Collections.reverse(all);
        return all;
    }

    boolean isActive() {
        return stop == AeronArchive.NULL_POSITION;
    }

    /** Where the segment begins that holds a position. */
    long segmentStart(long position) {
        return AeronArchive.segmentFileBasePosition(start, position, termLength, segmentLength);
    }
}
