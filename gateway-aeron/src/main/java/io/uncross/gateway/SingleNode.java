package io.uncross.gateway;

import io.uncross.engine.pipeline.Pipeline;
import io.uncross.engine.pipeline.PipelineException;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.NodeMetrics;
import io.uncross.gateway.sequencing.Sequencer;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.protocol.session.SigningKey;
import io.uncross.transport.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;

/** A node on one machine: a gateway in front of a pipeline over a data directory. */
public final class SingleNode implements AutoCloseable {
    private static final long READY_POLL_NANOS = 1_000_000;

    private final Pipeline pipeline;
    private final Gateway gateway;

    private record PipelineSequencer(Pipeline pipeline, Path directory) implements Sequencer {
        @Override
        public boolean offer(DirectBuffer buffer, int offset, int length) {
            return pipeline.offer(0, buffer, offset, length);
        }

        @Override
        public boolean isLeader() {
            return true;
        }

        @Override
        public long stateBytes() {
            return pipeline.counters().stateBytes();
        }

        @Override
        public boolean hasBlockClock() {
            return pipeline.hasBlockClock();
        }

        @Override
        public void replay(long afterSequence, long upToSequence, History.Listener listener) throws IOException {
            History.open(directory).replay(afterSequence, upToSequence, listener);
        }
    }

    /**
     * Starts serving, and returns once clients can log on. A new exchange gets {@link OperatorKey#FILE_NAME}. The
     * directory is in use until this is closed. Closing the directory after that takes the last snapshot.
     */
    public SingleNode(DataDirectory directory, PipelineSettings settings, Address listen, GatewayLimits limits) {
        this(directory, settings, listen, NodeKey.ensure(directory.path()), limits);
    }

    /** The same, with another key than the directory's {@link NodeKey#FILE_NAME}. */
    public SingleNode(
            DataDirectory directory,
            PipelineSettings settings,
            Address listen,
            SigningKey nodeKey,
            GatewayLimits limits) {
        OperatorKey.ensure(directory);
        pipeline = new Pipeline(settings, directory.replica(), directory.journal());
        gateway = new Gateway(listen, nodeKey, limits, new PipelineSequencer(pipeline, directory.path()));
        pipeline.start(gateway, gateway, gateway.waiter());
        while (!gateway.isReady() && pipeline.isRunning()) {
            LockSupport.parkNanos(READY_POLL_NANOS);
        }
        if (!gateway.isReady()) {
            pipeline.close(); // Throws what stopped it.
        }
    }

    public Address address() {
        return gateway.address();
    }

    public Gateway gateway() {
        return gateway;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** The metrics of the gateway and the pipeline, as of now. Any thread may ask. */
    public NodeMetrics metrics() {
        return new NodeMetrics(gateway.counters(), pipeline.counters());
    }

    /** Whether it takes requests, and its thread has not stalled. Any thread may ask. */
    public boolean isHealthy() {
        return pipeline.isRunning() && gateway.isResponsive();
    }

    /**
     * Takes no more, answers all that it has taken, and says goodbye to its clients.
     *
     * @throws PipelineException if the node has failed, then or before
     */
    @Override
    public void close() {
        pipeline.close();
    }
}
