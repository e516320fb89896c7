package io.uncross.perf.engine;

import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.LiquidatingEngine;
import io.uncross.perf.flow.PositionFlow;
import io.uncross.perf.harness.Samples;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The process that times blocks in a market with automatic liquidation. Its argument chooses a block with a new price, or the longest block of a crash. It prints the nanoseconds of that with few positions, and with a hundred times as many.
 */
public final class LiquidationFork {
    static final int HEAP_MEBIBYTES = 3072;
    static final String PRICE = "price";
    static final String CRASH = "crash";

    private static final int FEW_POSITIONS = 10_000;
    private static final int FEW_DUE = 1000;
    private static final int SCALE = 100;
    private static final int PRICE_BLOCKS = 20_000;
    private static final int PRICE_TURNS = 20;
    private static final int CRASH_REPEATS = 5;

    /** The default of {@code max_liquidations_per_block}. */
    private static final int BUDGET = 32;

    private LiquidationFork() {}

    public static void main(String[] args) {
        if (args[0].equals(CRASH)) {
            timeCrashes();
        } else {
            timePrices();
        }
    }

    /** The two engines take turns. The first half of the turns warms the code. */
    private static void timePrices() {
        PositionFlow flow = new PositionFlow(FEW_POSITIONS / 2, 1);
        LiquidatingEngine few = flow.setUp();
        LiquidatingEngine many = new PositionFlow(SCALE * FEW_POSITIONS / 2, 1).setUp();
        EncodedCommands blocks = new EncodedCommands();
        flow.movePrice(PRICE_BLOCKS, blocks);
        System.gc();
        Samples ofFew = new Samples();
        Samples ofMany = new Samples();
        for (int turn = -PRICE_TURNS; turn < PRICE_TURNS; turn++) {
            long fewNanos = time(few, blocks);
            long manyNanos = time(many, blocks);
            if (turn >= 0) {
                ofFew.add((double) fewNanos / PRICE_BLOCKS);
                ofMany.add((double) manyNanos / PRICE_BLOCKS);
            }
        }
        requireLiquidations(many, 0);
        System.out.println(PRICE + " " + ofFew.median() + " " + ofMany.median());
    }

    /**
     * A crash does the same work each time that it is run, so each block counts with its least time. Otherwise the longest of
     * 3,125 blocks would show the machine's worst hiccup, and the longest of 32 would not.
     */
    private static void timeCrashes() {
        long[] few = unmeasured(FEW_DUE);
        long[] many = unmeasured(SCALE * FEW_DUE);
        for (int repeat = 0; repeat < CRASH_REPEATS; repeat++) {
            crash(SCALE * FEW_DUE, many);
            crash(FEW_DUE, few);
        }
        System.out.println(CRASH + " " + Arrays.stream(few).max().orElseThrow() + " "
                + Arrays.stream(many).max().orElseThrow());
    }

    private static long[] unmeasured(int due) {
        return LongStream.generate(() -> Long.MAX_VALUE)
                .limit((due + BUDGET - 1) / BUDGET)
                .toArray();
    }

    /** Runs the blocks that it takes to liquidate this many longs, and lowers each block's least time. */
    private static void crash(int due, long[] leastNanos) {
        PositionFlow flow = new PositionFlow(due, SCALE);
        LiquidatingEngine engine = flow.setUp();
        flow.bid(engine);
        EncodedCommands block = new EncodedCommands();
        flow.crash(block);
        System.gc();
        for (int i = 0; i < leastNanos.length; i++) {
            leastNanos[i] = Math.min(leastNanos[i], time(engine, block));
        }
        requireLiquidations(engine, due);
    }

    private static void requireLiquidations(LiquidatingEngine engine, long expected) {
        if (engine.liquidations() != expected) {
            throw new IllegalStateException(engine.liquidations() + " positions were liquidated, not " + expected);
        }
    }

    private static long time(LiquidatingEngine engine, EncodedCommands commands) {
        long start = System.nanoTime();
        commands.forEach(engine);
        return System.nanoTime() - start;
    }
}
