package io.uncross.perf.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.io.TextInput;
import io.uncross.protocol.schema.Schema;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LobsterFlowTest {
    private static final String SAMPLE = """
            34200.0001,1,11,100,5850000,1
            34200.0002,1,12,50,5851000,-1
            34200.5,2,11,30,5850000,1
            34201.25,4,12,20,5851000,-1
            34201.26,5,0,10,5850550,1
            34201.27,3,99,10,5850000,1
            34201.28,7,0,0,-1,-1
            34202,3,11,70,5850000,1
            """;

    private static LobsterFlow flow(byte[] file) {
        return new LobsterFlow(new TextInput("flow.csv", new ByteArrayInputStream(file)));
    }

    private static byte[] commands(byte[] file) {
        EncodedCommands encoded = new EncodedCommands();
        try (LobsterFlow flow = flow(file)) {
            flow.generate(Long.MAX_VALUE, encoded);
        }
        return encoded.buffer().byteArray();
    }

    private static byte[] commands(String file) {
        return commands(file.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void rowsBecomeCommandsInABlockForEachMillisecondAndTheEngineAcceptsThem() {
        Engine engine = new Engine(new EventLog());
        List<String> ops = new ArrayList<>();
        try (LobsterFlow flow = flow(SAMPLE.getBytes(StandardCharsets.UTF_8))) {
            flow.setUp((buffer, offset, length) ->
                    assertThat(engine.apply(buffer, offset)).isTrue());
            flow.generate(Long.MAX_VALUE, (buffer, offset, length) -> {
                assertThat(engine.apply(buffer, offset)).isTrue();
                ops.add(Schema.get()
                        .message(Templates.templateId(buffer, offset))
                        .name());
            });
            assertThat(List.of(flow.rows(), flow.skipped())).containsExactly(8L, 3L);
        }
        assertThat(String.join(" ", ops))
                .isEqualTo("begin_block create_spot_limit_order create_spot_limit_order end_block"
                        + " begin_block reduce_order end_block"
                        + " begin_block create_spot_market_order end_block"
                        + " begin_block cancel_spot_order end_block");
    }

    @Test
    void aFileGivesTheSameCommandsHoweverItWasSaved() {
        List<String> variants = List.of(
                "\uFEFF" + SAMPLE.replace("\n", "\r\n\r\n").strip(),
                "Time,Event Type,Order ID,Size,Price,Direction\n" + SAMPLE + ",,,,,\n",
                "sep=;\n# AAPL\n" + SAMPLE.replace(",", " ; "),
                SAMPLE.replace(",", "\t"),
                SAMPLE.replace(",", "  "),
                SAMPLE.replace("5850000", "5.85E+06").replace(",100,", ",\"100.0\","),
                SAMPLE.replace(",1\n", ",BUY,null\n"),
                "side,time,type,id,size,price\n" + SAMPLE.replaceAll("(.*),(-?1)\n", "$2,$1\n"));

        assertThat(variants).allSatisfy(variant -> assertThat(commands(variant)).isEqualTo(commands(SAMPLE)));
        assertThat(commands(SAMPLE.getBytes(StandardCharsets.UTF_16))).isEqualTo(commands(SAMPLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            34203,1,13,"1,500",5850000,1  | size "1,500" is ambiguous
            34203,1,13,1,500,5850000,1    | a row must have 6 fields
            34203,1,13,100                | a row must have 6 fields
            34203000,1,13,100,5850000,1   | time "34203000" must be in seconds after midnight
            34100,1,13,100,5850000,1      | time "34100" must not be before
            34203,9,13,100,5850000,1      | type "9" must be a whole number from 1 to 7
            34203,1,13,100,585.33,1       | price "585.33" must be a whole number
            34203,1,13,1e999999,5850000,1 | size "1e999999" must be a number
            '#DIV/0!,1,13,100,5850000,1'  | time "#DIV/0!" must be a number
            34203,1,13,100,5850000,0      | side "0" must be 1 for a buy
            """)
    void aBadRowIsRefusedWithItsLineFieldAndCause(String row, String problem) {
        assertThatThrownBy(() -> commands(SAMPLE + row)).isInstanceOfSatisfying(InputException.class, error -> {
            assertThat(error.line()).isEqualTo(9);
            assertThat(error.problem()).startsWith(problem);
        });
    }
}
