package io.uncross.engine.pipeline;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static io.uncross.engine.pipeline.SpotCommands.ALICE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.pipeline.ScriptedGateway.Released;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PipelineTest {
    private final ControlledJournal journal = new ControlledJournal();
    private final PipelineSettings settings =
            new PipelineSettings().manualBlocks().ringSlots(16);

    @ParameterizedTest
    @EnumSource
    void everyInputAndEventComesOutOnceAndInOrderThoughThePublisherPushesBack(ThreadLayout layout) {
        Random random = new Random(1);
        List<DirectBuffer> inputs = new ArrayList<>(SpotCommands.flow(1, 3000));
        for (int query = 0; query < 30; query++) {
            inputs.add(random.nextInt(inputs.size()), SpotCommands.state());
        }
        Pipeline pipeline = new Pipeline(settings.threads(layout).ringSlots(4), new Replica(), journal);
        ScriptedGateway gateway =
                ScriptedGateway.start(pipeline, () -> random.nextInt(10) == 0).inBursts();

        gateway.send(inputs);
        pipeline.close();

        assertThat(gateway.released()).isEqualTo(ScriptedGateway.expected(inputs));
        assertThat(journal.commands).isEqualTo(inputs.size() - 30);
        assertThat(pipeline.counters().released()).isEqualTo(journal.commands);
    }

    @ParameterizedTest
    @EnumSource
    void aCommandWithMoreEventsThanTheRingHoldsDeliversThemAll(ThreadLayout layout) {
        List<DirectBuffer> inputs = new ArrayList<>(SpotCommands.flow(1, 0));
        inputs.add(SpotCommands.begin(SpotCommands.START));
        for (int batch = 0; batch < 3; batch++) {
            inputs.add(SpotCommands.bids(ALICE, Templates.MAX_BATCH_ITEMS));
        }
        inputs.addAll(List.of(SpotCommands.end(), SpotCommands.begin(SpotCommands.START)));
        inputs.addAll(List.of(SpotCommands.cancelAll(ALICE), SpotCommands.end()));
        Pipeline pipeline = new Pipeline(settings.threads(layout).ringSlots(2), new Replica(), journal);
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);

        gateway.send(inputs);
        pipeline.close();

        assertThat(gateway.released()).isEqualTo(ScriptedGateway.expected(inputs));
        assertThat(gateway.released())
                .filteredOn(event -> event.template() == OrderCancelledDecoder.TEMPLATE_ID)
                .hasSize(3 * Templates.MAX_BATCH_ITEMS);
    }

    @ParameterizedTest
    @EnumSource
    void neitherACommandNorAQueryBehindItLeavesBeforeTheForceReturns(ThreadLayout layout) {
        journal.diskIsStuck = true;
        List<DirectBuffer> inputs = List.of(SpotCommands.begin(1), SpotCommands.state(), SpotCommands.end());
        try (Pipeline pipeline = new Pipeline(settings.threads(layout), new Replica(), journal)) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(inputs);
            await(() -> pipeline.counters().applied() == 2 && journal.waitingForDisk.get());
            assertThat(gateway.released()).isEmpty();

            journal.diskIsStuck = false;
            await(() -> gateway.inputs().size() == 3);
            assertThat(gateway.inputs()).extracting(Released::sequence).containsExactly(1L, 1L, 2L);
        }
        assertThat(journal.forcingThreads).doesNotContain("uncross-gateway", "uncross-engine");
    }

    @Test
    void anAsynchronousAnswerWaitsForTheAppendButNotForTheForce() {
        journal.diskIsStuck = true;
        try (Pipeline pipeline = new Pipeline(settings.durability(Durability.ASYNC), new Replica(), journal)) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(List.of(SpotCommands.begin(1)));
            await(() -> gateway.inputs().size() == 1);
            assertThat(pipeline.counters().appended()).isEqualTo(1);
            assertThat(pipeline.counters().forced()).isZero();

            journal.diskIsStuck = false;
            await(() -> pipeline.counters().forced() == 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFailedForceStopsThePipelineWithNothingFurtherReleased(ThreadLayout layout) {
        Pipeline pipeline = new Pipeline(settings.threads(layout), new Replica(), journal);
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);
        gateway.send(List.of(SpotCommands.begin(1)));
        await(() -> gateway.inputs().size() == 1);

        journal.diskFails = true;
        gateway.send(List.of(SpotCommands.end()));

        assertThatThrownBy(() -> {
                    try (pipeline) {
                        pipeline.await();
                    }
                })
                .hasMessage("the disk stage failed: Input/output error");
        assertThat(gateway.inputs()).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource
    void anEngineThatThrowsStopsThePipelineAndTheCommandIsNamed(ThreadLayout layout) {
        List<DirectBuffer> inputs = new ArrayList<>(SpotCommands.flow(1, 0));
        inputs.addAll(List.of(SpotCommands.begin(SpotCommands.START), SpotCommands.malformedOrder()));
        Replica replica = new Replica();
        Pipeline pipeline = new Pipeline(settings.threads(layout), replica, journal);
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);

        gateway.send(inputs);

        assertThatThrownBy(pipeline::close)
                .hasMessageStartingWith("the engine failed on command 15 (template 20, sender 1): ");
        assertThat(gateway.inputs()).noneMatch(input -> input.sequence() == 15);
        assertThat(replica.isSound()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aPublisherThatThrowsIsBlamedThoughTheEngineIsInMidCommand(ThreadLayout layout) {
        Pipeline pipeline = new Pipeline(settings.threads(layout).ringSlots(2), new Replica(), journal);
        ScriptedGateway gateway = ScriptedGateway.start(pipeline, () -> {
            throw new AssertionError("broken");
        });

        gateway.send(SpotCommands.flow(1, 2000));

        assertThatThrownBy(pipeline::close).hasMessageStartingWith("the publisher stage failed: ");
    }

    @ParameterizedTest
    @EnumSource
    void theJournalGetsTheSameDigestsAsAReplicaOnItsOwnComesTo(ThreadLayout layout) {
        List<DirectBuffer> commands = SpotCommands.flow(2, 2 * Replica.DIGEST_INTERVAL);
        Replica alone = new Replica();
        commands.forEach(command -> alone.apply(command, 0));

        try (Pipeline pipeline = new Pipeline(settings.threads(layout), new Replica(), journal)) {
            ScriptedGateway.start(pipeline).inBursts().send(commands);
        }

        assertThat(journal.digests).isEqualTo(Map.of(4096L, alone.digestAt(4096), 8192L, alone.digestAt(8192)));
    }

    @Test
    void anAdaptiveEngineLeavesTheGatewaysThreadForABacklogAndComesBack() {
        List<DirectBuffer> inputs = SpotCommands.flow(3, 40 * EngineHandoff.BACKLOG_COMMANDS);
        Pipeline pipeline = new Pipeline(settings.threads(ThreadLayout.ADAPTIVE).ringSlots(8), new Replica(), journal);
        ScriptedGateway gateway = ScriptedGateway.start(pipeline).inBursts();
        int sent = 0;
        for (int burst = 0; sent < inputs.size(); burst++) {
            int end = Math.min(inputs.size(), sent + (burst % 2 == 0 ? 8 * EngineHandoff.BACKLOG_COMMANDS : 3));
            gateway.send(inputs.subList(sent, end));
            await(() -> pipeline.counters().released() == end && "uncross-gateway".equals(journal.latestEngineThread));
            sent = end;
        }
        pipeline.close();

        assertThat(journal.engineThreads).containsExactlyInAnyOrder("uncross-gateway", "uncross-engine");
        assertThat(gateway.released()).isEqualTo(ScriptedGateway.expected(inputs));
    }

    /** A journal whose disk a test can stall and break. */
    private static final class ControlledJournal implements Journal {
        final Map<Long, Long> digests = new ConcurrentHashMap<>();
        final Set<String> forcingThreads = ConcurrentHashMap.newKeySet();
        final AtomicBoolean waitingForDisk = new AtomicBoolean();
        final Set<String> engineThreads = ConcurrentHashMap.newKeySet();
        volatile String latestEngineThread;
        volatile long commands;
        volatile boolean diskIsStuck;
        volatile boolean diskFails;

        @Override
        public void append(long firstSequence, int count, DirectBuffer batch, int length) {
            assertThat(firstSequence).isEqualTo(commands + 1);
            commands = firstSequence + count - 1;
        }

        @Override
        public void appendDigest(long sequence, long digest) {
            assertThat(sequence).isLessThanOrEqualTo(commands);
            digests.put(sequence, digest);
        }

        @Override
        public void force(long sequence) throws IOException {
            forcingThreads.add(Thread.currentThread().getName());
            if (diskFails) {
                throw new IOException("Input/output error");
            }
            if (sequence > 0) {
                waitingForDisk.set(true);
                await(() -> !diskIsStuck);
            }
        }

        @Override
        public boolean snapshotDue() {
            latestEngineThread = Thread.currentThread().getName();
            engineThreads.add(latestEngineThread);
            return false;
        }

        @Override
        public void snapshot(Replica replica) {
            throw new AssertionError("no snapshot was due");
        }
    }
}
