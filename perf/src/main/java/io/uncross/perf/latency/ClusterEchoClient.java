package io.uncross.perf.latency;

import io.aeron.cluster.client.AeronCluster;
import io.aeron.cluster.client.EgressListener;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.Header;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Transport;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The floor under any cluster: 100 bytes from Aeron's own client through the log of three members and back, with a
 * member's own settings of Aeron and nothing else.
 */
final class ClusterEchoClient implements LoadGenerator, EgressListener {
    private static final int MESSAGE_BYTES = 100;
    private static final int CONNECT_ATTEMPTS = 12;
    private static final long CONNECT_PARK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Transport transport = new Transport();
    private final UnsafeBuffer message = new UnsafeBuffer(new byte[MESSAGE_BYTES]);
    private final AeronCluster session;
    private LatencyRecorder recorder = new LatencyRecorder(1, Long.MAX_VALUE);
    private long pending;
    private boolean leaderChanged;

    ClusterEchoClient(MemberSettings cluster) {
        try {
            session = connect(cluster);
        } catch (RuntimeException e) {
            transport.close();
            throw e;
        }
    }

    @Override
    public void start(LatencyRecorder run) {
        recorder = run;
    }

    @Override
    public boolean send(long number) {
        message.putLong(0, number);
        boolean sent = session.offer(message, 0, MESSAGE_BYTES) > 0;
        pending += sent ? 1 : 0;
        return sent;
    }

    @Override
    public int poll() {
        int work = transport.poll();
        // A call reads only ten messages, and a datagram holds more.
        for (int read = session.pollEgress(); read > 0; read = session.pollEgress()) {
            work += read;
        }
        if (leaderChanged) {
            throw UncrossException.failed("the bare cluster lost its leader: the machine is too busy to measure on");
        }
        return work;
    }

    @Override
    public boolean isSettled() {
        return pending == 0;
    }

    @Override
    public void onMessage(long sessionId, long timestamp, DirectBuffer buffer, int offset, int length, Header header) {
        recorder.record(LatencyKind.ACK, buffer.getLong(offset));
        pending--;
    }

    @Override
    public void onNewLeader(long sessionId, long term, int leader, String ingressEndpoints) {
        leaderChanged = true;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(session, transport);
    }

    /** An attempt fails while the members are still electing. */
    private AeronCluster connect(MemberSettings cluster) {
        for (int attempt = 1; ; attempt++) {
            try (AeronCluster.AsyncConnect connecting = AeronCluster.asyncConnect(context(cluster))) {
                AeronCluster connected = connecting.poll();
                for (; connected == null; connected = connecting.poll()) {
                    transport.poll();
                    LockSupport.parkNanos(CONNECT_PARK_NANOS);
                }
                return connected;
            } catch (AeronException e) {
                if (attempt == CONNECT_ATTEMPTS) {
                    throw UncrossException.failed("cannot connect to the bare cluster: " + e.getMessage());
                }
            }
        }
    }

    private AeronCluster.Context context(MemberSettings cluster) {
        return new AeronCluster.Context()
                .aeron(transport.aeron())
                .ingressChannel("aeron:udp?interface=127.0.0.1|mtu=" + Transport.LOOPBACK_MTU)
                .ingressEndpoints(cluster.members().ingressEndpoints())
                .egressChannel("aeron:udp?endpoint=127.0.0.1:0")
                .credentialsSupplier(cluster.password())
                .egressListener(this);
    }
}
