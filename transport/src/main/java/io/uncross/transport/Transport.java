package io.uncross.transport;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.Aeron;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.idle.Waiter;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.function.BooleanSupplier;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;
import org.agrona.concurrent.AgentInvoker;
import org.agrona.concurrent.NoOpLock;
import org.agrona.concurrent.status.CountersReader;

/** An Aeron media driver and its client with no thread of their own: whoever polls them does their work. */
public final class Transport implements AutoCloseable {
    /** The Aeron stream of both directions. */
    public static final int STREAM_ID = 1;

    /** The longest term that a peer may use. */
    public static final int TERM_LENGTH = 1 << 20;

    /** Of what this end sends. Three of them are mapped at each end, and half of one may be under way. */
    private static final int OWN_TERM_LENGTH = 256 * 1024;

    /** The shared memory of one connection between two ends of this release. */
    public static final long CONNECTION_BYTES = 6L * OWN_TERM_LENGTH;

    /** The length of a datagram where none can be lost to fragmentation. */
    public static final int LOOPBACK_MTU = 8192;

    /** Anybody's datagram can make an image, so their number has to be bounded. */
    private static final int MAX_IMAGES = 4096;

    private static final int WANTED_SOCKET_BUFFER = 4 << 20;

    /** A wide window keeps a busy sender from waiting, but the windows of all senders share one socket's buffer. */
    private static final int WINDOWS_PER_SOCKET = 8;

    private static final int LEAST_WINDOW = 128 * 1024;

    /** The driver and its client share a thread, so neither can outlive the other and they need no timeout. */
    private static final long NEVER_DAYS = 3650;

    /**
     * A turn of the driver moves one datagram each way, and counts its bytes as work. A full one suggests that more
     * wait, and taking them now makes larger batches. A lone small message is not delayed by a look for the next.
     */
    private static final int BUSY_BYTES = 1024;

    private static final int MAX_DRIVER_TURNS = 8;
    private static final int FEW_CONNECTIONS = 8;

    /** With more, their heartbeats alone would keep waking a thread. */
    public static final int MANY_CONNECTIONS = 64;

    private static final long ATTENTIVE_NANOS = MILLISECONDS.toNanos(10);
    private static final long MAX_CLOCK_STEP_NANOS = MILLISECONDS.toNanos(100);
    private static final long QUIET_INTERVAL_NANOS = MILLISECONDS.toNanos(20);
    private static final long RESTORE_INTERVAL_NANOS = MILLISECONDS.toNanos(100);
    private static final long CONDUCTOR_INTERVAL_NANOS = MILLISECONDS.toNanos(1);

    private final DriverDirectory directory;
    private final MediaDriver driver;
    private final Aeron aeron;
    private final AgentInvoker driverInvoker;
    private final AgentInvoker conductorInvoker;
    private final ChunkPool chunks = new ChunkPool();
    private final byte[] payloadCopy = new byte[LOOPBACK_MTU];
    private final SocketDrain drain;
    private final SocketWaiter waiter;
    private int openConnections;
    private long newsNanos;
    private long restoreDueNanos;
    private boolean hasNews;
    private long lastNanoTime = System.nanoTime();
    private long nowNanos;
    private long conductorDueNanos;

    public Transport() {
        this(0, () -> true);
    }

    /**
     * For a node.
     *
     * @param connections how many it may come to have
     * @param admitsImage is asked for each datagram that would begin a connection
     */
    public Transport(int connections, BooleanSupplier admitsImage) {
        int socketBuffer;
        try {
            socketBuffer = largestSocketBuffer();
            waiter = new SocketWaiter(this::isIdleCrowd);
            directory = new DriverDirectory(connections * CONNECTION_BYTES);
        } catch (IOException e) {
            throw UncrossException.failed("cannot start the network driver", e);
        }
        driver = MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(directory.aeronDirectory())
                .threadingMode(ThreadingMode.INVOKER)
                .asyncTaskExecutorThreads(0)
                .enableExperimentalFeatures(true) // Response channels.
                .counterValuesBufferLength(countersLength(connections))
                .termBufferSparseFile(true)
                .publicationTermBufferLength(OWN_TERM_LENGTH)
                .receiveChannelEndpointSupplier((channel, dispatcher, status, context) -> new BoundedReceiveEndpoint(
                        channel, dispatcher, status, context, admitsImage, this::onNews, waiter))
                .sendChannelEndpointSupplier(waiter::newSendEndpoint)
                .streamSessionLimit(MAX_IMAGES)
                .socketRcvbufLength(socketBuffer)
                .initialWindowLength(Math.max(LEAST_WINDOW, socketBuffer / WINDOWS_PER_SOCKET))
                .timerIntervalNs(MILLISECONDS.toNanos(100))
                .statusMessageTimeoutNs(
                        MILLISECONDS.toNanos(100)) // A logon waits for one, and idle peers pay for each.
                .publicationLingerTimeoutNs(MILLISECONDS.toNanos(200))
                .clientLivenessTimeoutNs(DAYS.toNanos(NEVER_DAYS))
                .publicationUnblockTimeoutNs(DAYS.toNanos(NEVER_DAYS + 1))
                .errorHandler(Transport::log));
        driverInvoker = driver.sharedAgentInvoker();
        drain = new SocketDrain(driver);
        aeron = Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(directory.aeronDirectory())
                .useConductorAgentInvoker(true)
                .driverAgentInvoker(driverInvoker)
                .clientLock(NoOpLock.INSTANCE)
                .driverTimeoutMs(DAYS.toMillis(NEVER_DAYS))
                .errorHandler(Transport::log));
        conductorInvoker = aeron.conductorAgentInvoker();
        directory.reserveLossReport();
    }

    public Aeron aeron() {
        return aeron;
    }

    /** Blocks the polling thread until a datagram comes. It has to poll before each wait. */
    public Waiter waiter() {
        return waiter;
    }

    public DriverDirectory directory() {
        return directory;
    }

    /** Room for one batch, since a hash reads only arrays. */
    byte[] payloadCopy() {
        return payloadCopy;
    }

    ChunkPool chunks() {
        return chunks;
    }

    /**
     * Reads what waits in the sockets, and tells whether the next poll can be put off: it is not long since the last, and only
     * heartbeats have come. A poll visits every connection, so a thread with many idle ones should not poll for each of those.
     */
    public boolean isQuiet() {
        drain.run();
        return !hasNews && System.nanoTime() - lastNanoTime < QUIET_INTERVAL_NANOS;
    }

    /** The same as {@link #poll}, but with many connections it first reads all that waits in the sockets. */
    public int pollFor(int connections) {
        openConnections = connections;
        return (connections > FEW_CONNECTIONS ? drain.run() : 0) + poll();
    }

    /** Sends and receives a bounded number of datagrams. */
    public int poll() {
        long nanoTime = System.nanoTime();
        nowNanos += Math.min(nanoTime - lastNanoTime, MAX_CLOCK_STEP_NANOS);
        lastNanoTime = nanoTime;
        boolean hadNews = hasNews;
        hasNews = false;
        if (nowNanos >= restoreDueNanos) {
            restoreDueNanos = nowNanos + RESTORE_INTERVAL_NANOS;
            directory.restoreIfDeleted();
        }
        int work = 0;
        int moved;
        int turns = 0;
        do {
            moved = driverInvoker.invoke();
            work += moved;
        } while (moved >= BUSY_BYTES && ++turns < MAX_DRIVER_TURNS);
        // Data in two polls in a row suggests a queue, which would never shrink at one small datagram for each duty
        // cycle.
        if (hadNews && hasNews) {
            work += drain.run();
        }
        if (nowNanos >= conductorDueNanos) {
            int handled = conductorInvoker.invoke();
            conductorDueNanos = handled > 0 ? nowNanos : nowNanos + CONDUCTOR_INTERVAL_NANOS;
            work += handled;
        }
        return work;
    }

    /**
     * The time of the latest poll, on a clock that starts at 0 and nearly stands still while nobody polls. A peer is
     * thus never blamed for a silence that was this thread's own pause.
     */
    public long nowNanos() {
        return nowNanos;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(aeron, driver, waiter, directory);
    }

    /** Asking for more than the system allows would make Aeron print a warning. */
    public static int largestSocketBuffer() throws IOException {
        try (DatagramChannel probe = DatagramChannel.open()) {
            return probe.setOption(StandardSocketOptions.SO_RCVBUF, WANTED_SOCKET_BUFFER)
                    .getOption(StandardSocketOptions.SO_RCVBUF);
        }
    }

    private void onNews() {
        hasNews = true;
        newsNanos = nowNanos;
    }

    /** Whether there are many connections, and of late nothing but their heartbeats. */
    private boolean isIdleCrowd() {
        return openConnections > MANY_CONNECTIONS && nowNanos - newsNanos > ATTENTIVE_NANOS;
    }

    /** A connection needs a dozen counters. There is room for twice as many, and for the images that have none yet. */
    private static int countersLength(int connections) {
        int counters = 4 * MAX_IMAGES + 24 * connections;
        return BitUtil.align(counters * CountersReader.COUNTER_LENGTH, 1 << 20);
    }

    /** Any stranger's datagram can cause one, so they are counted by the driver and logged only on request. */
    private static void log(Throwable error) {
        OutOfMemory.exitIfCauseOf(error);
        System.getLogger(Transport.class.getName()).log(Level.DEBUG, "Aeron reported an error", error);
    }
}
