package io.uncross.engine.pipeline;

import io.uncross.engine.pipeline.InputBatch.Kind;
import io.uncross.protocol.Templates;
import io.uncross.protocol.idle.Waiter;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * The way of a command through a node.
 *
 * <pre>
 *   gateway ─▶ input ring ─┬─▶ append ─▶ force ── durable up to n ─┐
 *   clock ───▶             └─▶ engine ─▶ output ring ─▶ release ◀──┘ ─▶ publisher
 * </pre>
 *
 * The gateway agent, the clock and the publisher always share one thread, so they need no locks. That thread never
 * waits for the disk. If anything throws, every stage stops and nothing more is released.
 */
public final class Pipeline implements AutoCloseable {
    /** The tag of the commands that the block clock sends. */
    public static final long CLOCK_TAG = Long.MIN_VALUE;

    private static final long DRAIN_SECONDS = 30;

    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();
    private final List<StageThread> threads = new ArrayList<>();
    private final PipelineSettings settings;
    private final Journal journal;
    private final BatchRing<InputBatch> inputSlots;
    private final BatchRing<EventBatch> outputSlots;
    private final InputRing input;
    private final PipelineCounters counters;
    private final StageThread gatewayThread;

    private final StageThread diskThread;
    private final StageThread appendThread;
    private final AppendStage append;
    private final EngineStage engine;
    private final EnginePlacement placement;
    private final @Nullable BlockClock clock;
    private volatile boolean stopping;

    /** The journal must hold, durably, just the commands that the replica has applied. It uses both until closed. */
    public Pipeline(PipelineSettings settings, Replica replica, Journal journal) {
        this.settings = settings;
        this.journal = journal;
        inputSlots = new BatchRing<>(settings.ringSlots, InputBatch::new);
        outputSlots = new BatchRing<>(settings.ringSlots, EventBatch::new);
        input = new InputRing(inputSlots, replica.sequence());
        counters = new PipelineCounters(replica.sequence(), inputSlots, outputSlots);

        gatewayThread = newThread("gateway");

        StageThread engineThread = switch (settings.threads) {
            case SHARED -> gatewayThread;
            case ADAPTIVE -> newSleepingThread("engine");
            case SPLIT, DEDICATED -> newThread("engine");
        };
        diskThread = newSleepingThread("disk");

        boolean sync = settings.durability == Durability.SYNC;
        if (settings.threads == ThreadLayout.DEDICATED) {
            appendThread = newThread("journal");
        } else {
            // Where answers wait for the force anyway, they may as well wait for its thread to append first.
            appendThread = sync ? diskThread : gatewayThread;
        }
        Runnable wakeDiskThread = sync && appendThread != diskThread ? diskThread::wake : () -> {};
        append = new AppendStage(inputSlots, journal, replica, counters, wakeDiskThread);
        engine = new EngineStage(inputSlots, outputSlots, replica, journal, counters, this::awaitRoomForEvents);
        placement = settings.threads == ThreadLayout.ADAPTIVE
                ? new EngineHandoff(engine, counters, gatewayThread, engineThread)
                : new FixedPlacement(engine, gatewayThread, engineThread);
        Duration interval = settings.blockInterval;
        clock = interval == null ? null : new BlockClock(new ClockTarget(), interval, settings.wallClock, replica);
    }

    /** The same as the next, for a gateway that blocks on its input. The block clock ends its waits too. */
    public void start(Agent gateway, EventPublisher publisher, Waiter input) {
        gatewayThread.waitWith(clock == null ? input : new DeadlineWaiter(input, clock::nanosUntilDue));
        start(gateway, publisher);
    }

    /** Starts the threads. The gateway agent is started, run and closed on the thread that calls the publisher. */
    public void start(Agent gateway, EventPublisher publisher) {
        boolean sync = settings.durability == Durability.SYNC;
        ReleaseStage release = new ReleaseStage(
                inputSlots, outputSlots, sync ? counters::forced : counters::appended, counters, publisher);
        gatewayThread.add(gateway);
        gatewayThread.add(new InputStage(release));
        appendThread.add(append);
        placement.addToThreads();
        gatewayThread.add(release);
        diskThread.add(new ForceStage(journal, counters, gatewayThread::wake));
        if (appendThread != diskThread) {
            appendThread.wakeAfterWork(gatewayThread);
        }
        threads.forEach(StageThread::start);
    }

    /**
     * Copies a validated command or query into the ring. Only the gateway thread may call it.
     *
     * @param tag comes back to the publisher, and is not journaled
     * @return false if the ring is full or the pipeline is stopping; then the input was not taken
     */
    public boolean offer(long tag, DirectBuffer buffer, int offset, int length) {
        if (stopping) {
            return false;
        }
        if (!Templates.isCommand(Templates.templateId(buffer, offset))) {
            return input.add(Kind.QUERIES, tag, buffer, offset, length);
        }
        if (clock != null && BlockClock.isBoundary(buffer, offset)) {
            return input.add(Kind.REFUSED, tag, buffer, offset, length);
        }
        return (clock == null || clock.ensureOpen()) && input.add(Kind.COMMANDS, tag, buffer, offset, length);
    }

    /** Whether blocks end by themselves. */
    public boolean hasBlockClock() {
        return clock != null;
    }

    public PipelineCounters counters() {
        return counters;
    }

    /** False once the pipeline has failed or has been asked to stop. */
    public boolean isRunning() {
        return !stopping && !end.isDone();
    }

    /** Asks the pipeline, from any thread, to take no more, end the clock's block, and release all that it holds. */
    public void stop() {
        stopping = true;
        gatewayThread.wake();
    }

    /**
     * Waits until the pipeline has drained after {@link #stop()}.
     *
     * @throws PipelineException as soon as any stage fails
     */
    public void await() throws InterruptedException {
        try {
            end.get();
        } catch (ExecutionException e) {
            throw PipelineException.of("the pipeline failed", e.getCause() == null ? e : e.getCause())
                    .again();
        }
    }

    /**
     * Stops, drains, and gives back the replica and the journal, with every command on disk.
     *
     * @throws PipelineException if a stage has failed, then or before
     */
    @Override
    public void close() {
        stop();
        try {
            awaitThreads();
            await();
            append.appendDigests();
            journal.force(counters.appended());
        } catch (IOException e) {
            throw new PipelineException("the journal failed", e);
        } catch (InterruptedException e) {
            end.complete(null);
            Thread.currentThread().interrupt();
            throw new PipelineException("the pipeline did not drain", e);
        }
    }

    private void awaitThreads() throws InterruptedException {
        if (!gatewayThread.isStarted()) {
            end.complete(null);
        }
        try {
            end.exceptionally(failure -> null).get(DRAIN_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException | ExecutionException e) {
            end.completeExceptionally(new PipelineException("the pipeline did not drain", e));
        }
        for (StageThread thread : threads) {
            thread.join();
        }
    }

    private StageThread newThread(String name) {
        StageThread thread = new StageThread(name, settings.idle, end);
        threads.add(thread);
        return thread;
    }

    /** It has work only when it is woken. */
    private StageThread newSleepingThread(String name) {
        StageThread thread = new StageThread(name, waiter -> new SleepingIdleStrategy(ForceStage.PERIOD_NANOS), end);
        threads.add(thread);
        return thread;
    }

    private void awaitRoomForEvents() {
        placement.awaitRoom();
    }

    private final class ClockTarget implements BlockClock.CommandTarget {
        @Override
        public boolean add(DirectBuffer command) {
            return input.add(Kind.COMMANDS, CLOCK_TAG, command, 0, command.capacity());
        }

        @Override
        public boolean isDrained() {
            return engine.slot().get() == input.publishedSlot();
        }
    }

    /** Ends each duty cycle of the gateway: lets the clock act, and shows the new inputs to the other stages. */
    private final class InputStage implements Agent {
        private final ReleaseStage release;
        private long wokenFor = -1;

        InputStage(ReleaseStage release) {
            this.release = release;
        }

        @Override
        public int doWork() {
            boolean inputEnded = false;
            if (stopping) {
                inputEnded = clock == null || clock.ensureEnded();
            } else if (clock != null) {
                clock.poll();
            }
            int work = input.publish();
            counters.onOffered(input.sequence());
            if (wokenFor != input.publishedSlot()) {
                wokenFor = input.publishedSlot();
                if (appendThread != gatewayThread) {
                    appendThread.wake();
                }
                placement.onInput();
            }
            if (inputEnded && engine.slot().get() == input.publishedSlot() && release.isDrained()) {
                end.complete(null);
            }
            return work;
        }

        @Override
        public String roleName() {
            return "clock";
        }
    }
}
