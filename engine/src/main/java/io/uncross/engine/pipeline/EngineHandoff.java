package io.uncross.engine.pipeline;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.Agent;

/**
 * Runs the engine on the gateway's thread while it keeps up, which spares a lone order two changes of thread. When a
 * backlog builds, the engine moves to a thread of its own until that is gone, and the two work side by side.
 *
 * <p>Only the thread that has the engine gives it away, by a volatile write, so the other sees all that it did.
 */
final class EngineHandoff implements EnginePlacement {
    /** With fewer commands waiting, waking a thread and filling its core's cache would cost more than it saves. */
    static final int BACKLOG_COMMANDS = 512;

    /** An engine that has filled the output ring is woken when the ring is down to this. */
    private static final double ROOMY_FILL = 0.75;

    private final EngineStage engine;
    private final PipelineCounters counters;
    private final StageThread gatewayThread;
    private final StageThread ownThread;
    private final Agent gatewaySide = new GatewaySide();
    private final Agent ownSide = new OwnSide();
    private final AtomicInteger openSides = new AtomicInteger(2);
    private volatile boolean onOwnThread;
    private volatile boolean waitsForRoom;

    EngineHandoff(EngineStage engine, PipelineCounters counters, StageThread gatewayThread, StageThread ownThread) {
        this.engine = engine;
        this.counters = counters;
        this.gatewayThread = gatewayThread;
        this.ownThread = ownThread;
    }

    @Override
    public void addToThreads() {
        gatewayThread.add(gatewaySide);
        ownThread.add(ownSide);
    }

    /** The gateway's side looks at the backlog in each duty cycle, so nobody need be woken. */
    @Override
    public void onInput() {}

    @Override
    public void awaitRoom() {
        if (onOwnThread) {
            waitsForRoom = true;
            gatewayThread.wake();
            ownThread.runAllBut(ownSide);
            waitsForRoom = false;
        } else {
            gatewayThread.runAllBut(gatewaySide);
        }
    }

    private abstract class Side implements Agent {
        /** After a failure the other thread may still be within a command, so the last to end closes the engine. */
        @Override
        public void onClose() {
            if (openSides.decrementAndGet() == 0) {
                engine.onClose();
            }
        }

        @Override
        public String roleName() {
            return engine.roleName();
        }
    }

    private final class GatewaySide extends Side {
        @Override
        public void onStart() {
            engine.onStart();
        }

        @Override
        public int doWork() throws IOException {
            if (onOwnThread) {
                if (waitsForRoom && counters.outputFill() <= ROOMY_FILL) {
                    ownThread.wake();
                }
                return 0;
            }
            if (counters.offered() - counters.applied() < BACKLOG_COMMANDS) {
                return engine.doWork();
            }
            onOwnThread = true;
            ownThread.wake();
            return 1;
        }
    }

    private final class OwnSide extends Side {
        @Override
        public int doWork() throws IOException {
            if (!onOwnThread) {
                return 0;
            }
            int work = engine.doWork();
            if (work == 0) {
                onOwnThread = false;
            }
            gatewayThread.wake();
            return work;
        }
    }
}
