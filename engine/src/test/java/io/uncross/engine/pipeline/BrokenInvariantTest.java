package io.uncross.engine.pipeline;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static io.uncross.engine.pipeline.SpotCommands.ALICE;
import static io.uncross.engine.pipeline.SpotCommands.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Snapshots;
import io.uncross.engine.pipeline.ScriptedGateway.Released;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.Side;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a pipeline does when its engine finds an invariant broken. */
class BrokenInvariantTest {
    /** Of a bid of 7,001 at 13, in millionths. */
    private static final long HOLD = 91_013_000_000L;

    private final PipelineSettings settings =
            new PipelineSettings().manualBlocks().ringSlots(2);
    private final SnapshottingJournal journal = new SnapshottingJournal();

    @ParameterizedTest
    @EnumSource
    void nothingOfTheFailingCommandOrOfALaterOneIsReleased(ThreadLayout layout) {
        Replica replica = withANegativeHold(2, 0);
        Pipeline pipeline = new Pipeline(settings.threads(layout), replica, journal);
        ScriptedGateway gateway = beginBlock(pipeline);
        List<Released> before = gateway.released();

        gateway.send(List.of(SpotCommands.cancelAll(ALICE), SpotCommands.end()));

        assertThatThrownBy(pipeline::close)
                .hasMessageStartingWith("the engine failed on command 16 (template 35, sender 1): ")
                .hasMessageContaining("an invariant is broken: SUBACCOUNT 1/0 of denom 1 is overdrawn by ");
        assertThat(gateway.released()).isEqualTo(before);
        assertThat(pipeline.isRunning()).isFalse();
        assertThat(replica.isSound()).isFalse();
    }

    /** A client acts on no event before the answer that ends its group. */
    @ParameterizedTest
    @EnumSource
    void aFailingCommandWhoseEventsOverflowTheRingIsNeverAnswered(ThreadLayout layout) {
        Pipeline pipeline = new Pipeline(settings.threads(layout), withANegativeHold(2, 3), journal);
        ScriptedGateway gateway = beginBlock(pipeline);

        gateway.send(List.of(SpotCommands.cancelAll(ALICE)));

        assertThatThrownBy(pipeline::close).hasMessageContaining("an invariant is broken");
        assertThat(countOf(gateway, AcceptedDecoder.TEMPLATE_ID))
                .as("the answer to begin_block alone")
                .isOne();
    }

    @ParameterizedTest
    @EnumSource
    void aFailedCheckAtASnapshotStopsThePipeline(ThreadLayout layout) {
        Replica replica = withANegativeHold(2, 0);
        Pipeline pipeline = new Pipeline(settings.threads(layout), replica, journal);
        journal.due = true;

        ScriptedGateway.start(pipeline);
        await(() -> !pipeline.isRunning());

        assertThatThrownBy(pipeline::close)
                .hasMessageStartingWith(
                        "the state after command 14 is not stored: an invariant is broken: order 1 holds -");
        assertThat(replica.isSound()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void underRules1ThePipelineGoesOn(ThreadLayout layout) {
        Pipeline pipeline = new Pipeline(settings.threads(layout), withANegativeHold(1, 0), journal);
        journal.due = true;
        ScriptedGateway gateway = beginBlock(pipeline);

        gateway.send(List.of(SpotCommands.cancelAll(ALICE), SpotCommands.end()));
        pipeline.close();

        assertThat(journal.due).isFalse();
        assertThat(countOf(gateway, OrderCancelledDecoder.TEMPLATE_ID)).isOne();
        assertThat(countOf(gateway, AcceptedDecoder.TEMPLATE_ID)).isEqualTo(3);
    }

    /** Cancelling alice's first bid overdraws her subaccount. */
    private static Replica withANegativeHold(int rules, int fullBatchesOfBids) {
        List<DirectBuffer> commands = new ArrayList<>(List.of(SpotCommands.begin(START)));
        commands.addAll(SpotCommands.setUp());
        commands.add(SpotCommands.order(ALICE, Side.BUY, 13, 7001));
        for (int batch = 0; batch < fullBatchesOfBids; batch++) {
            commands.add(SpotCommands.bids(ALICE, Templates.MAX_BATCH_ITEMS));
        }
        commands.add(SpotCommands.end());
        Replica sound = new Replica(rules);
        commands.forEach(command -> sound.apply(command, 0));
        ByteArrayOutputStream state = new ByteArrayOutputStream();
        sound.writeState(state);
        byte[] doctored = Snapshots.replace(state.toByteArray(), Snapshots.run(HOLD), -10_000 * HOLD);
        return new Replica(new ByteArrayInputStream(doctored), sound.sequence(), sound.digest());
    }

    private static ScriptedGateway beginBlock(Pipeline pipeline) {
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);
        gateway.send(List.of(SpotCommands.begin(START + 1)));
        await(() -> countOf(gateway, AcceptedDecoder.TEMPLATE_ID) == 1);
        return gateway;
    }

    private static long countOf(ScriptedGateway gateway, int template) {
        return gateway.released().stream()
                .filter(each -> each.template() == template)
                .count();
    }

    /** Stores nothing, and takes one snapshot when told to. */
    private static final class SnapshottingJournal implements Journal {
        volatile boolean due;

        @Override
        public void append(long firstSequence, int count, DirectBuffer batch, int length) {}

        @Override
        public void appendDigest(long sequence, long digest) {}

        @Override
        public void force(long sequence) {}

        @Override
        public boolean snapshotDue() {
            return due;
        }

        @Override
        public void snapshot(Replica replica) {
            replica.writeState(OutputStream.nullOutputStream());
            due = false;
        }
    }
}
