package io.uncross.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.journal.History;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PastStateTest {
    private List<JsonNode> answered;
    private PastState past;

    @BeforeEach
    void trade(@TempDir Path data) throws IOException {
        answered = TestExchange.store(data, TestExchange.SPOT).stream()
                .filter(answer -> answer.get("op").asText().equals("state"))
                .<JsonNode>map(answer -> ((ObjectNode) answer).put("line", 1))
                .toList();
        past = new PastState(History.open(data), Progress.NONE);
    }

    @Test
    void theStateAtABlockIsWhatAStateCommandWasToldJustAfterIt() throws IOException {
        for (int block : List.of(1, 2, 3)) {
            assertThat(state(out -> PastState.write(past.atBlock(block), out))).isEqualTo(answered.get(block - 1));
        }
        assertThat(state(out -> PastState.write(past.atEnd(), out))).isEqualTo(answered.get(2));
    }

    @Test
    void aTimeTakesInEveryBlockThatIsNoLaterWhateverWasRefused() throws IOException {
        assertThat(state(out -> PastState.write(past.atTime(1999), out))).isEqualTo(answered.get(0));
        assertThat(state(out -> PastState.write(past.atTime(2000), out))).isEqualTo(answered.get(1));
        assertThat(state(out -> PastState.write(past.atTime(99_999), out))).isEqualTo(answered.get(2));
    }

    @Test
    void beforeTheFirstBlockThereIsOnlyTheSetUp() throws IOException {
        JsonNode setUp = state(out -> PastState.write(past.atBlock(0), out));

        assertThat(setUp.at("/wallets/alice/usdt").asText()).isEqualTo("100000");
        assertThat(setUp.get("markets")).isEmpty();
        assertThat(state(out -> PastState.write(past.atTime(999), out))).isEqualTo(setUp);
    }

    @Test
    void aBlockThatNeverEndedIsRefused() {
        assertThatThrownBy(() -> PastState.write(past.atBlock(4), OutputStream.nullOutputStream()))
                .hasMessage("block 4 has not ended in this journal; the last that has is 3");
    }

    private static JsonNode state(TestExchange.Printing printing) throws IOException {
        return TestExchange.json(TestExchange.printed(printing)).get(0);
    }
}
