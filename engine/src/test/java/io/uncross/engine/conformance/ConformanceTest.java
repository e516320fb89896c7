package io.uncross.engine.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.EmbeddedExchange;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConformanceTest {
    private static final String SCENARIOS = "io.uncross.engine.conformance.Scenario#all";

    @ParameterizedTest(name = "{0}")
    @MethodSource(SCENARIOS)
    void theAnswersAreThoseOfTheReferenceNode(Scenario scenario) {
        EmbeddedExchange exchange = new EmbeddedExchange(1);

        List<String> answers = scenario.commands().stream().map(exchange::apply).toList();

        assertThat(scenario.faults(answers)).isEmpty();
        assertThat(exchange.audit()).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource(SCENARIOS)
    void aSnapshotAndRestoreAfterEachBlockChangesNoAnswer(Scenario scenario) throws IOException {
        EmbeddedExchange unbroken = new EmbeddedExchange(1);
        EmbeddedExchange restored = new EmbeddedExchange(1);
        for (TextCommand command : scenario.commands()) {
            assertThat(restored.apply(command)).isEqualTo(unbroken.apply(command));
            if (command.op().equals("end_block")) {
                byte[] snapshot = snapshot(restored);
                assertThat(snapshot)
                        .as("the snapshot after line %d", command.line())
                        .isEqualTo(snapshot(unbroken));
                restored = EmbeddedExchange.restore(new ByteArrayInputStream(snapshot));
            }
        }
    }

    private static byte[] snapshot(EmbeddedExchange exchange) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        exchange.writeSnapshot(out);
        return out.toByteArray();
    }
}
