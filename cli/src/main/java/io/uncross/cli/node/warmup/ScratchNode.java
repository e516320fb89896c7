package io.uncross.cli.node.warmup;

import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.clock.BoundedClock;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import io.uncross.transport.DriverDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.agrona.CloseHelper;

/** A node on loopback whose files are in a {@link DriverDirectory}. If the process is killed, the next start frees that. */
final class ScratchNode implements AutoCloseable {
    private static final int HISTORY_BYTES = 1 << 20;

    /** What is open, with the latest first. */
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();

    private final Path data;
    private final SingleNode node;

    ScratchNode(StorageSettings storage, PipelineSettings settings) {
        GatewayLimits limits =
                new GatewayLimits().watchers(0).historyBytes(HISTORY_BYTES).refusals(Integer.MAX_VALUE);
        try {
            data = opened(new DriverDirectory()).path().resolve("data");
            DataDirectory directory = opened(DataDirectory.open(data, storage, warning -> {}));
            node = opened(new SingleNode(
                    directory, settings.wallClock(BoundedClock.ofSystem()), Address.parse("127.0.0.1:0"), limits));
        } catch (IOException e) {
            throw UncrossException.failed("cannot make a scratch directory", e);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(parts);
            throw e;
        }
        node.gateway().skipLinger();
    }

    String address() {
        return node.address().toString();
    }

    Path operatorKey() {
        return data.resolve(OperatorKey.FILE_NAME);
    }

    @Override
    public void close() {
        try {
            CloseHelper.closeAll(parts);
        } finally {
            parts.clear();
        }
    }

    private <T extends AutoCloseable> T opened(T part) {
        parts.push(part);
        return part;
    }
}
