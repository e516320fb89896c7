package io.uncross.gateway.cluster;

import io.aeron.cluster.client.AeronCluster;
import io.aeron.exceptions.AeronException;
import io.uncross.engine.pipeline.Pipeline;
import io.uncross.gateway.clock.BoundedClock;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.journal.History;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Stands between a member's gateway and its pipeline: inputs go from the one into the log while the member leads, and
 * from the log into the other always. Queries take that way too, so a leader that is cut off answers none.
 */
final class ClusterSequencer implements Sequencer, CommittedInputQueue.InputHandler, AutoCloseable {
    private final Path directory;
    private final Pipeline pipeline;
    private final DigestCheck digests;
    /** Null if blocks are manual. */
    private final @Nullable BoundedClock blockClock;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BeginBlockDecoder beginBlock = new BeginBlockDecoder();
    private final Function<IngressSession, LeaderTerm> newTerm;
    private AeronCluster.@Nullable AsyncConnect connecting;
    private @Nullable LeaderTerm leaderTerm;
    private boolean following;
    private boolean stopping;

    ClusterSequencer(
            Path directory,
            Pipeline pipeline,
            DigestCheck digests,
            @Nullable BoundedClock blockClock,
            Function<IngressSession, LeaderTerm> newTerm) {
        this.digests = digests;
        this.directory = directory;
        this.pipeline = pipeline;
        this.blockClock = blockClock;
        this.newTerm = newTerm;
    }

    /**
     * Begins or ends a {@link LeaderTerm}. It does one or the other, so the gateway sees each end.
     *
     * @param term that this member leads, or {@link MemberStatus#NO_TERM}
     */
    void trackTerm(long term, Supplier<AeronCluster.Context> newSession) {
        if (leaderTerm != null) {
            if (!leaderTerm.isValidFor(term)) {
                close();
            }
        } else if (term == MemberStatus.NO_TERM || stopping) {
            close();
        } else {
            connect(newSession);
        }
    }

    /** Whether the blocks that it reads now are another leader's of the present, and not those of an old log. */
    void setFollowing(boolean following) {
        this.following = following;
    }

    /** Whether it waits for the answer to its request for a session. Until then it could not tell its own in the log. */
    boolean isConnecting() {
        return connecting != null;
    }

    int flush(long nowNanos) {
        digests.poll();
        return leaderTerm == null ? 0 : leaderTerm.poll(nowNanos, stopping);
    }

    /** Takes no more from the gateway. */
    void stop() {
        stopping = true;
    }

    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return leaderTerm != null && !stopping && leaderTerm.offer(buffer, offset, length);
    }

    @Override
    public boolean isLeader() {
        return leaderTerm != null && leaderTerm.isServing();
    }

    @Override
    public Path directory() {
        return directory;
    }

    @Override
    public long stateBytes() {
        return pipeline.counters().stateBytes();
    }

    @Override
    public boolean hasBlockClock() {
        return blockClock != null;
    }

    @Override
    public void replay(long afterSequence, long upToSequence, History.Listener listener) throws IOException {
        History.open(directory).replay(afterSequence, upToSequence, listener);
    }

    @Override
    public void onSessionOpened(long session, long sequence) {
        if (leaderTerm != null) {
            leaderTerm.onSessionOpened(session, sequence);
        }
    }

    @Override
    public void onSessionClosed(long session) {
        if (leaderTerm != null) {
            leaderTerm.onSessionClosed(session);
        }
    }

    /** A query changes nothing, so only the gateway that asked has it answered. */
    @Override
    public boolean onInput(long session, DirectBuffer buffer, int offset, int length) {
        int template = Templates.templateId(buffer, offset);
        if (LogMark.isMark(template)) {
            if (template == LogMark.DIGEST) {
                digests.onLeaderDigest(LogMark.place(buffer, offset), LogMark.digest(buffer, offset));
            }
            return true;
        }
        if (template == BeginBlockDecoder.TEMPLATE_ID && following && blockClock != null) {
            blockClock.onBlockOfLeader(
                    beginBlock.wrapAndApplyHeader(buffer, offset, header).time());
        }
        boolean wanted = Templates.isCommand(template) || (leaderTerm != null && leaderTerm.owns(session));
        return !wanted || pipeline.offer(0, buffer, offset, length);
    }

    @Override
    public void close() {
        if (leaderTerm != null || connecting != null) {
            CloseHelper.closeAll(leaderTerm, connecting);
            leaderTerm = null;
            connecting = null;
        }
    }

    private void connect(Supplier<AeronCluster.Context> newSession) {
        try {
            if (connecting == null) {
                connecting = AeronCluster.asyncConnect(newSession.get());
            }
            AeronCluster session = connecting.poll();
            if (session != null) {
                connecting = null;
                leaderTerm = newTerm.apply(new IngressSession(session));
            }
        } catch (AeronException e) {
            LoggerFactory.getLogger(ClusterSequencer.class).debug("no session with the consensus module yet", e);
            close();
        }
    }
}
