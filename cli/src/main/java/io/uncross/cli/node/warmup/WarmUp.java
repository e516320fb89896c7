package io.uncross.cli.node.warmup;

import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.session.AesGcm;
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Trades on scratch nodes, over UDP on loopback and with the real client, so that the JVM compiles all that an order
 * passes through.
 */
public final class WarmUp {
    public static final Duration LONGEST = Duration.ofSeconds(60);

    /** Unless it is given a length, it lasts this many times as long as the start has taken without it. */
    private static final double SHARE_OF_START = 1.4;

    /** An archive of classes shortens the rest of the start, which leaves more time. */
    private static final double SHARE_OF_ARCHIVED_START = 2.1;

    private static final Duration LONGEST_UNASKED = Duration.ofSeconds(5);

    /** How long after its end it still waits for a scratch node on a busy machine. */
    private static final Duration GRACE = Duration.ofSeconds(30);

    /** Short, so that the end of a block runs often enough to be compiled. */
    private static final Duration BLOCK_INTERVAL = Duration.ofNanos(200_000);

    private static final long HEAP_BYTES = 40 << 20;
    private static final int RING_SLOTS = 64;

    private final @Nullable Duration length;
    private final PipelineSettings settings;

    /**
     * @param length null lets it fit the machine
     * @param settings a copy of the node's, which this changes
     */
    public WarmUp(@Nullable Duration length, PipelineSettings settings) {
        this.length = length;
        this.settings = settings.blockInterval(BLOCK_INTERVAL).ringSlots(RING_SLOTS);
    }

    /** A warm-up that fails is logged, and costs the node nothing but speed. The real directory is only looked at. */
    public void run(DataDirectory real, BooleanSupplier stopping) {
        if (length != null && length.isZero()) {
            return;
        }
        if (Runtime.getRuntime().maxMemory() - real.replica().stateBytes() < HEAP_BYTES) {
            NodeLog.info("the warm-up is skipped: it needs " + (HEAP_BYTES >> 20) + " MB of free heap");
            return;
        }
        long startNanos = System.nanoTime();
        try {
            WarmUpClients.Totals totals =
                    NodeLog.whileMuted(() -> trade(real.replica().rulesVersion(), stopping));
            NodeLog.info("warmed up for " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos)
                    + " ms on a scratch exchange: " + totals.accepted() + " commands accepted, " + totals.refused()
                    + " refused, " + totals.fills() + " fills");
        } catch (RuntimeException e) {
            if (!stopping.getAsBoolean()) {
                NodeLog.warn("the warm-up failed, so the first orders will be slow: " + e.getMessage());
            }
        }
    }

    /**
     * The JVM compiles only the branches that it has seen, and it begins to watch a method only once that has run for a
     * while. So a first node gets a few orders, and the second then shows the JVM a start and logons too.
     */
    @SuppressWarnings("try") // The first node is closed early, so that the JVM sees that too.
    private WarmUpClients.Totals trade(int rulesVersion, BooleanSupplier stopping) {
        StorageSettings storage = StorageSettings.DEFAULT.withRulesVersion(rulesVersion);

        try (ScratchNode first = new ScratchNode(storage, settings)) {
            long endNanos = System.nanoTime() + lengthNanos();
            CompletableFuture<Boolean> cipher = CompletableFuture.supplyAsync(AesGcm::loadNative);
            try (WarmUpClients clients = new WarmUpClients(
                    () -> stopping.getAsBoolean() || System.nanoTime() - endNanos > GRACE.toNanos())) {
                clients.setUp(first);
                cipher.join();
                clients.logOn(first);
                clients.tradeUntil(System.nanoTime());
                try (ScratchNode second = new ScratchNode(storage, settings)) {
                    clients.setUp(second);
                    clients.logOn(second);
                    first.close();
                    clients.tradeUntil(endNanos);
                    clients.logOff();
                    return clients.totals();
                }
            }
        }
    }

    /** Once one node is up, the JVM has run for about as long as a start with no warm-up takes. */
    private long lengthNanos() {
        if (length != null) {
            return length.toNanos();
        }
        RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
        boolean archived = jvm.getInputArguments().stream().anyMatch(flag -> flag.startsWith("-XX:SharedArchiveFile"));
        double share = archived ? SHARE_OF_ARCHIVED_START : SHARE_OF_START;
        return Math.min(LONGEST_UNASKED.toNanos(), (long) (share * TimeUnit.MILLISECONDS.toNanos(jvm.getUptime())));
    }
}
