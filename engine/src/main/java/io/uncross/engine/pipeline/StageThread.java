package io.uncross.engine.pipeline;

import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.idle.ParkingWaiter;
import io.uncross.protocol.idle.Waiter;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NoOpIdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Runs agents in turn until the pipeline ends. Unlike Agrona's runner it treats every throw as fatal to all threads,
 * and is never interrupted, since an interrupt closes the file that a thread is writing.
 */
final class StageThread {
    private final Thread thread;
    private final Function<Waiter, IdleStrategy> idling;
    private final CompletableFuture<@Nullable Void> end;
    private Agent[] agents = {};
    private IdleStrategy idle = NoOpIdleStrategy.INSTANCE;
    private Waiter waiter;
    private Runnable afterWork = () -> {};

    StageThread(String name, Function<Waiter, IdleStrategy> idling, CompletableFuture<@Nullable Void> end) {
        thread = new Thread(this::run, "uncross-" + name);
        this.idling = idling;
        waiter = new ParkingWaiter(thread);
        this.end = end;
    }

    void add(Agent stage) {
        agents = Arrays.copyOf(agents, agents.length + 1);
        agents[agents.length - 1] = stage;
    }

    /** Lets it block on more than a wake-up. Like the next, this comes before any thread starts. */
    void waitWith(Waiter other) {
        waiter = other;
    }

    /** Has it wake another thread after each duty cycle in which it did something. */
    void wakeAfterWork(StageThread other) {
        afterWork = other == this ? () -> {} : other::wake;
    }

    void start() {
        idle = idling.apply(waiter);
        thread.start();
    }

    boolean isStarted() {
        return agents.length > 0;
    }

    /** Ends its idling early, or else its next idling. */
    void wake() {
        waiter.wake();
        // A strategy that does not block on the waiter may be napping.

        LockSupport.unpark(thread);
    }

    void join() throws InterruptedException {
        wake();
        thread.join();
    }

    /** One duty cycle of all agents but one that is stuck in the middle of its own. */
    void runAllBut(@Nullable Agent waiting) {
        int work = 0;
        for (Agent agent : agents) {
            if (end.isDone()) {
                throw new CancellationException();
            }
            try {
                work += agent == waiting ? 0 : agent.doWork();
            } catch (Throwable e) {
                fail(agent, e);
            }
        }
        if (work > 0) {
            afterWork.run();
        }
        idle.idle(work);
    }

    private void run() {
        forEachAgent(Agent::onStart);
        try {
            while (!end.isDone()) {
                runAllBut(null);
            }
        } catch (Throwable e) {
            OutOfMemory.exitIfCauseOf(e);
            // The cancellation above changes nothing here, since only the first outcome counts.
            end.completeExceptionally(PipelineException.of(thread.getName() + " failed", e));
        }
        forEachAgent(Agent::onClose);
    }

    private void forEachAgent(Consumer<Agent> step) {
        for (Agent agent : agents) {
            try {
                step.accept(agent);
            } catch (Throwable e) {
                fail(agent, e);
            }
        }
    }

    private void fail(Agent agent, Throwable cause) {
        OutOfMemory.exitIfCauseOf(cause);
        end.completeExceptionally(PipelineException.of("the " + agent.roleName() + " stage failed", cause));
    }
}
