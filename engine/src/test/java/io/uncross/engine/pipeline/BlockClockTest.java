package io.uncross.engine.pipeline;

import static io.uncross.engine.pipeline.ScriptedGateway.await;
import static io.uncross.engine.pipeline.SpotCommands.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.pipeline.ScriptedGateway.Released;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockClockTest {
    private static final int BEGIN = BeginBlockDecoder.TEMPLATE_ID;
    private static final int END = EndBlockDecoder.TEMPLATE_ID;
    private static final int FUND = FundDecoder.TEMPLATE_ID;

    private final AtomicLong wallMillis = new AtomicLong(START * 1000);
    private final PipelineSettings settings =
            new PipelineSettings().ringSlots(16).wallClock(wallMillis::get);
    private final Replica replica = new Replica();

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aBlockOpensBeforeACommandAndEndsByItself(int millis) {
        try (Pipeline pipeline = pipeline(Duration.ofMillis(millis))) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            gateway.send(List.of(SpotCommands.fund("alice", 0)));
            await(() -> templates(gateway).contains(FUND)
                    && templates(gateway).lastIndexOf(END) > templates(gateway).indexOf(FUND));

            assertThat(templates(gateway)).containsSequence(BEGIN, FUND, END);
            assertThat(gateway.inputs())
                    .allMatch(input -> (input.tag() == Pipeline.CLOCK_TAG) == (input.template() != FUND));
        }
    }

    @Test
    void aBlockStaysOpenForItsIntervalAndAStopEndsIt() {
        Pipeline pipeline = pipeline(Duration.ofHours(1));
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);
        gateway.send(List.of(SpotCommands.fund("alice", 0)));
        await(() -> templates(gateway).contains(FUND));
        gateway.send(List.of(SpotCommands.fund("bob", 0)));
        pipeline.close();

        assertThat(templates(gateway)).endsWith(BEGIN, FUND, FUND, END);
        assertThat(replica.blockOpen()).isFalse();
    }

    @Test
    void anIdleExchangeWritesABlockASecondWhoseTimeNeverGoesBack() {
        long started = System.nanoTime();
        Pipeline pipeline = pipeline(Duration.ofMillis(1));
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);
        await(() -> !times(gateway).isEmpty());
        wallMillis.addAndGet(-Duration.ofDays(400).toMillis());
        int before = times(gateway).size();
        await(() -> times(gateway).size() > before);
        pipeline.close();

        assertThat(times(gateway)).containsOnly(START);
        assertThat(replica.height())
                .isEqualTo(times(gateway).size())
                .isLessThanOrEqualTo(
                        Duration.ofNanos(System.nanoTime() - started).toSeconds());
    }

    @Test
    void aBlockThatWasLeftOpenIsEndedAndTheNextIsNoEarlier() {
        replica.apply(SpotCommands.begin(START + 500), 0);
        try (Pipeline pipeline = pipeline(Duration.ofMillis(1))) {
            ScriptedGateway gateway = ScriptedGateway.start(pipeline);
            await(() -> !gateway.inputs().isEmpty());
            gateway.send(List.of(SpotCommands.fund("alice", 0)));
            await(() -> templates(gateway).contains(FUND));

            assertThat(templates(gateway)).startsWith(END, BEGIN);
            assertThat(times(gateway)).containsOnly(START + 500);
        }
    }

    @Test
    void someoneElsesBoundaryIsRefusedAndNotJournaled() {
        Pipeline pipeline = pipeline(Duration.ofHours(1));
        ScriptedGateway gateway = ScriptedGateway.start(pipeline);
        gateway.send(List.of(SpotCommands.fund("alice", 0), SpotCommands.end()));
        pipeline.close();

        assertThat(gateway.released())
                .extracting(Released::template)
                .containsSequence(END, ExplanationDecoder.TEMPLATE_ID, RefusedDecoder.TEMPLATE_ID, END);
        assertThat(replica.sequence()).isEqualTo(gateway.inputs().size() - 1);
    }

    private Pipeline pipeline(Duration interval) {
        return new Pipeline(settings.blockInterval(interval), replica, Journal.NONE);
    }

    private static List<Integer> templates(ScriptedGateway gateway) {
        return gateway.inputs().stream().map(Released::template).toList();
    }

    private static List<Long> times(ScriptedGateway gateway) {
        return gateway.inputs().stream()
                .filter(input -> input.template() == BEGIN)
                .map(input -> new BeginBlockDecoder()
                        .wrapAndApplyHeader(input.message(), 0, new MessageHeaderDecoder())
                        .time())
                .toList();
    }
}
