package io.uncross.perf.latency;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.ControlledFragmentHandler;
import io.aeron.logbuffer.ControlledFragmentHandler.Action;
import io.aeron.logbuffer.FragmentHandler;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.transport.Address;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The floor under any node: 100 bytes to another process and back, over UDP on loopback, with the node's own settings of
 * Aeron and nothing else.
 */
public final class UdpEcho implements LoadGenerator {
    static final int MESSAGE_BYTES = 100;

    private static final String ANY_PORT = "aeron:udp?endpoint=127.0.0.1:0";

    private static final int FRAGMENTS_PER_POLL = 256;

    private final Transport transport = new Transport();
    private final Subscription replies = transport.aeron().addSubscription(ANY_PORT, Transport.STREAM_ID);
    private final UnsafeBuffer message = new UnsafeBuffer(new byte[MESSAGE_BYTES]);
    private final FragmentHandler onReply = (buffer, offset, length, header) -> onReply(buffer.getLong(offset));
    private final ChildProcess server;
    private final ExclusivePublication requests;
    private LatencyRecorder recorder = new LatencyRecorder(1, Long.MAX_VALUE);
    private long pending;

    /** Starts the other end, and is settled once that is connected. The options are those of {@code perf echo}. */
    UdpEcho(JvmLauncher launcher, TempWorkspace workspace, String... options) throws IOException {
        try {
            List<String> arguments = new ArrayList<>(List.of("perf", "echo", port(transport, replies)));
            arguments.addAll(List.of(options));
            server = workspace.start("the echo", launcher.uncross(List.of(), arguments));
            requests = publish(
                    transport, Integer.parseInt(server.awaitLine("ready").get(0)));
        } catch (IOException | RuntimeException e) {
            transport.close();
            throw e;
        }
    }

    /**
     * The other end: prints "ready PORT", and sends whatever comes there back to a port on loopback.
     *
     * @param file a new one, which makes this a {@link DurableEcho}
     */
    public static void serve(int replyPort, @Nullable Path file, IdleStrategy idle, BooleanSupplier running)
            throws IOException {
        try (Transport transport = new Transport()) {
            Subscription requests = transport.aeron().addSubscription(ANY_PORT, Transport.STREAM_ID);
            ExclusivePublication replies = publish(transport, replyPort);
            ControlledFragmentHandler sendBack = (buffer, offset, length, header) ->
                    replies.offer(buffer, offset, length) > 0 ? Action.CONTINUE : Action.ABORT;
            try (DurableEcho durable = file == null ? null : new DurableEcho(transport, requests, replies, file)) {
                System.out.println("ready " + port(transport, requests));
                while (running.getAsBoolean()) {
                    idle.idle(
                            durable == null
                                    ? transport.poll() + requests.controlledPoll(sendBack, FRAGMENTS_PER_POLL)
                                    : durable.poll());
                }
            }
        }
    }

    @Override
    public void start(LatencyRecorder run) {
        recorder = run;
    }

    @Override
    public boolean send(long number) {
        message.putLong(0, number);
        boolean sent = requests.offer(message) > 0;
        pending += sent ? 1 : 0;
        return sent;
    }

    @Override
    public int poll() {
        return transport.poll() + replies.poll(onReply, FRAGMENTS_PER_POLL);
    }

    @Override
    public boolean isSettled() {
        return pending == 0 && requests.isConnected() && replies.isConnected();
    }

    @Override
    public void close() {
        server.close();
        transport.close();
    }

    private void onReply(long number) {
        recorder.record(LatencyKind.ACK, number);
        pending--;
    }

    private static ExclusivePublication publish(Transport transport, int port) {
        String channel = "aeron:udp?endpoint=127.0.0.1:" + port + "|interface=127.0.0.1|mtu=" + Transport.LOOPBACK_MTU;
        return transport.aeron().addExclusivePublication(channel, Transport.STREAM_ID);
    }

    private static String port(Transport transport, Subscription subscription) {
        while (subscription.resolvedEndpoint() == null) {
            transport.poll();
        }
        return String.valueOf(Address.parse(subscription.resolvedEndpoint()).port());
    }
}
