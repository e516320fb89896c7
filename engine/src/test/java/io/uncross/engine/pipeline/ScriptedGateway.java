package io.uncross.engine.pipeline;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.UnsafeBuffer;

/** Stands where a gateway would: offers what a test sends, and writes down all that is released. */
public final class ScriptedGateway implements Agent, EventPublisher {
    /** An input, with its sequence and tag, or an event, with its audience for a tag. */
    public record Released(boolean isInput, long sequence, long tag, String hex) {
        public static Released input(long sequence, long tag, DirectBuffer buffer, int offset, int length) {
            return new Released(true, sequence, tag, hexOf(buffer, offset, length));
        }

        public static Released event(int audience, DirectBuffer buffer, int offset, int length) {
            return new Released(false, 0, audience, hexOf(buffer, offset, length));
        }

        public DirectBuffer message() {
            return new UnsafeBuffer(HexFormat.of().parseHex(hex));
        }

        public int template() {
            return Templates.templateId(message(), 0);
        }

        private static String hexOf(DirectBuffer buffer, int offset, int length) {
            byte[] bytes = new byte[length];
            buffer.getBytes(offset, bytes);
            return HexFormat.of().formatHex(bytes);
        }
    }

    private final Pipeline pipeline;
    private final BooleanSupplier pushesBack;
    private final Queue<DirectBuffer> unsent = new ConcurrentLinkedQueue<>();
    private final List<Released> released = Collections.synchronizedList(new ArrayList<>());
    private volatile int offersPerCycle = 100;
    private long nextTag;

    private ScriptedGateway(Pipeline pipeline, BooleanSupplier pushesBack) {
        this.pipeline = pipeline;
        this.pushesBack = pushesBack;
    }

    public static ScriptedGateway start(Pipeline pipeline) {
        return start(pipeline, () -> false);
    }

    public static ScriptedGateway start(Pipeline pipeline, BooleanSupplier pushesBack) {
        ScriptedGateway gateway = new ScriptedGateway(pipeline, pushesBack);
        pipeline.start(gateway, gateway);
        return gateway;
    }

    /** What a pipeline with no clock must release for these inputs, worked out on a bare engine. */
    public static List<Released> expected(List<DirectBuffer> inputs) {
        List<Released> expected = new ArrayList<>();
        EventLog events = new EventLog();
        Engine engine = new Engine(events);
        long sequence = 0;
        long tag = 0;
        for (DirectBuffer input : inputs) {
            sequence += Templates.isCommand(Templates.templateId(input, 0)) ? 1 : 0;
            expected.add(Released.input(sequence, tag++, input, 0, input.capacity()));
            engine.apply(input, 0);
            events.drain((audience, buffer, at, length) -> expected.add(Released.event(audience, buffer, at, length)));
        }
        return expected;
    }

    public static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("the condition never came to hold");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    /** From now on it offers enough at once to make a backlog. */
    ScriptedGateway inBursts() {
        offersPerCycle = 2 * EngineHandoff.BACKLOG_COMMANDS;
        return this;
    }

    /** Returns when the pipeline has taken them all, or has stopped. Their tags count from 0. */
    public void send(List<DirectBuffer> inputs) {
        unsent.addAll(inputs);
        await(() -> unsent.isEmpty() || !pipeline.isRunning());
    }

    public List<Released> released() {
        return List.copyOf(released);
    }

    public List<Released> inputs() {
        return released().stream().filter(Released::isInput).toList();
    }

    @Override
    public int doWork() {
        int offered = 0;
        for (DirectBuffer input = unsent.peek(); input != null && offered < offersPerCycle; input = unsent.peek()) {
            if (!pipeline.offer(nextTag, input, 0, input.capacity())) {
                break;
            }
            unsent.remove();
            nextTag++;
            offered++;
        }
        return offered;
    }

    @Override
    public boolean onInput(long sequence, long tag, DirectBuffer buffer, int offset, int length) {
        return !pushesBack.getAsBoolean() && released.add(Released.input(sequence, tag, buffer, offset, length));
    }

    @Override
    public boolean onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        return !pushesBack.getAsBoolean() && released.add(Released.event(audience, buffer, offset, length));
    }

    @Override
    public String roleName() {
        return "script";
    }
}
