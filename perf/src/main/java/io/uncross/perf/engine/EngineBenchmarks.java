package io.uncross.perf.engine;

import com.sun.management.ThreadMXBean;
import io.uncross.perf.flow.BareEngine;
import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.ExchangeSetup;
import io.uncross.perf.flow.MarketMakerFlow;
import io.uncross.perf.flow.Workload;
import io.uncross.perf.flow.Workload.Style;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** JMH's benchmarks of the engine. Each iteration is one shot, whose commands were made before it. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class EngineBenchmarks {
    static final int COMMANDS_PER_ITERATION = 100_000;
    static final int INCENTIVE_ACCOUNTS = 100_000;

    private static final long SEED = 1;
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    /** An engine in the middle of a flow, and the next part of that flow. */
    @State(Scope.Thread)
    public static class Trading {
        @Param("SPOT")
        public BenchmarkCase workload = BenchmarkCase.SPOT;

        final BareEngine engine = new BareEngine();
        final EncodedCommands encoded = new EncodedCommands();
        private @Nullable MarketMakerFlow flow;

        @Setup(Level.Iteration)
        public void prepare() {
            if (flow == null) {
                flow = new MarketMakerFlow(workload.workload, SEED);
                flow.setUp(engine);
                // An engine that has run for a while has its state in the old generation.
                System.gc();
            }
            encoded.clear();
            flow.generate(COMMANDS_PER_ITERATION, encoded);
        }
    }

    /** An engine in which every account has traded, and the block at which that falls due. */
    @State(Scope.Thread)
    public static class Due {
        /** Whether the block pays the reward pool, or else drops the oldest discount bucket. */
        @Param("true")
        public boolean payout;

        BareEngine engine = new BareEngine();
        final EncodedCommands encoded = new EncodedCommands();

        @Setup(Level.Iteration)
        public void prepare() {
            engine = new BareEngine();
            MarketMakerFlow flow =
                    new MarketMakerFlow(new Workload(Style.INCENTIVES, 1, INCENTIVE_ACCOUNTS, 1000, 1650), SEED);
            flow.setUp(engine);
            flow.tradeWithEveryAccount(engine);
            long period = ExchangeSetup.PERIOD_SECONDS;
            encoded.clear();
            flow.skipTo(ExchangeSetup.START + period + 1, payout ? encoded : engine);
            if (!payout) {
                flow.skipTo(ExchangeSetup.START + 2 * period + 1, encoded);
            }
            System.gc();
        }
    }

    /** A count of bytes that JMH reports beside the time. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Memory {
        public long bytes;
    }

    @Benchmark
    public void commands(Trading trading, Memory allocated) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        trading.engine.play(trading.encoded);
        allocated.bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    @Benchmark
    public void pause(Due due) {
        due.engine.play(due.encoded);
    }

    /** What the heap grows by when a million orders come to rest. */
    @Benchmark
    public void footprint(Memory retained) {
        BareEngine engine = new BareEngine();
        EncodedCommands orders = new EncodedCommands();
        setUpExchange(engine, orders);
        long before = liveBytes();
        try {
            engine.play(orders);
            retained.bytes = liveBytes() - before;
        } finally {
            Reference.reachabilityFence(engine);
            Reference.reachabilityFence(orders);
        }
    }

    /** In a method of its own, so that the flow's engine is garbage afterwards. */
    private static void setUpExchange(BareEngine engine, EncodedCommands orders) {
        MarketMakerFlow flow = new MarketMakerFlow(BenchmarkCase.ORDERS_1M.workload, SEED);
        flow.setUpExchange(engine);
        flow.fillBooks(orders);
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
