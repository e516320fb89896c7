package io.uncross.perf.latency;

import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.cluster.codecs.CloseReason;
import io.aeron.cluster.service.ClientSession;
import io.aeron.cluster.service.Cluster;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.logbuffer.Header;
import io.uncross.gateway.cluster.ClusterLauncher;
import io.uncross.gateway.cluster.MemberSettings;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NoOpIdleStrategy;
import org.jspecify.annotations.Nullable;

/** The other end of a {@link ClusterEchoClient}: a service with no state, which sends each committed message back. */
public final class ClusterEchoService implements ClusteredService {
    private static final long PARK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private IdleStrategy idle = NoOpIdleStrategy.INSTANCE;

    private ClusterEchoService() {}

    /** Runs one member, which prints "ready" and admits Aeron's own clients from loopback. */
    public static void serve(Path directory, MemberSettings settings, BooleanSupplier running) {
        try (ClusterLauncher raft = new ClusterLauncher(
                directory,
                settings,
                new ClusterEchoService(),
                guest -> guest.getAddress().isLoopbackAddress())) {
            System.out.println("ready on " + settings.members().address());
            while (running.getAsBoolean()) {
                raft.throwIfFailed();
                LockSupport.parkNanos(PARK_NANOS);
            }
        }
    }

    @Override
    public void onStart(Cluster cluster, @Nullable Image snapshot) {
        idle = cluster.idleStrategy();
    }

    @Override
    public void onSessionMessage(
            ClientSession session, long timestamp, DirectBuffer buffer, int offset, int length, Header header) {
        long result = session.offer(buffer, offset, length);
        while (result == Publication.BACK_PRESSURED || result == Publication.ADMIN_ACTION) {
            idle.idle();
            result = session.offer(buffer, offset, length);
        }
    }

    @Override
    public void onSessionOpen(ClientSession session, long timestamp) {}

    @Override
    public void onSessionClose(ClientSession session, long timestamp, CloseReason reason) {}

    @Override
    public void onTimerEvent(long correlationId, long timestamp) {}

    @Override
    public void onTakeSnapshot(ExclusivePublication snapshot) {}

    @Override
    public void onRoleChange(Cluster.Role role) {}

    @Override
    public void onTerminate(Cluster cluster) {}
}
