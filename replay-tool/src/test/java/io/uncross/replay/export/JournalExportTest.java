package io.uncross.replay.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.journal.History;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalExportTest {
    /** The public key of the first test vector of RFC 8032. */
    private static final String KEY = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";

    private static final int ALICE = 1;
    private static final long STREAM = 7;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();

    @TempDir
    Path data;

    @TempDir
    Path copy;

    @Test
    void theExportGetsTheSameAnswersRefusalsIncluded() throws IOException {
        List<JsonNode> answers = TestExchange.store(data, TestExchange.SPOT);

        assertThat(outcomes(TestExchange.store(copy, commands(Long.MAX_VALUE)))).isEqualTo(outcomes(answers));
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
        assertThat(commands(4)).hasLineCount(1 + 4);
    }

    @Test
    void feedLimitsAHeldPriceLaterParametersAndAProposalsTextAreExported() throws IOException {
        List<JsonNode> answers = TestExchange.store(data, TestExchange.SPOT + """
                {"op":"begin_block","time":4000}
                {"op":"set_params","max_idle_funds_per_account":7,"full_liquidations_only":true}
                {"op":"grant_price_feeder","base":"ETH","quote":"USD","relayer":"bob"}
                {"op":"relay_price","sender":"bob","base":"ETH","quote":"USD","price":"100"}
                {"op":"set_feed_limits","base":"ETH","quote":"USD","max_move":"0.1","confirm_seconds":5}
                {"op":"relay_price","sender":"bob","base":"ETH","quote":"USD","price":"50"}
                {"op":"submit_proposal","sender":"alice","title":"\\"Ξ\\"","description":"two\\nlines",
                 "proposal":{"op":"update_spot_market","market":"ETH/USDT","min_notional":"1"}}
                {"op":"end_block"}
                """);

        String export = commands(Long.MAX_VALUE);

        assertThat(export).contains("max_idle_funds_per_account", "\"full_liquidations_only\":true");
        assertThat(outcomes(TestExchange.store(copy, export))).isEqualTo(outcomes(answers));
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
        assertThat(TestExchange.finalState(copy).toString()).contains("\"held\":true", "two\\nlines");
        assertThat(TestExchange.printed(
                        out -> new JournalExport(History.open(data), Long.MAX_VALUE, Progress.NONE, out).writeEvents()))
                .contains("\"event\":\"price_held\"");
    }

    @Test
    void whatSessionsDidIsExportedByItsEffect() throws IOException {
        String order = """
                {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ETH/USDT","side":"buy",\
                "price":"10","quantity":"1"}""";
        try (TestExchange exchange = new TestExchange(data)) {
            exchange.run(TestExchange.SPOT + """
                    {"op":"register_key","account":"alice","public_key":"%s","scope":"trading"}
                    {"op":"begin_block","time":4000}""".formatted(KEY));
            apply(
                    exchange,
                    new OpenStreamEncoder()
                            .wrapAndApplyHeader(buffer, 0, header).stream(STREAM)
                                    .putPublicKey(HexFormat.of().parseHex(KEY), 0, 32)
                                    .resume(Bool.FALSE)
                                    .cancelOnDisconnect(Bool.TRUE));
            request(exchange, 1, order);
            request(exchange, 1, order);
            request(
                    exchange,
                    2,
                    "{\"op\":\"external_transfer\",\"from\":\"alice/1\",\"to\":\"bob/1\",\"denom\":\"usdt\",\"amount\":\"1\"}");
            apply(
                    exchange,
                    new CloseStreamEncoder()
                            .wrapAndApplyHeader(buffer, 0, header).sender(0).stream(STREAM)
                                    .logout(Bool.FALSE));
            exchange.run(order + "{\"op\":\"end_block\"}");
        }

        String exported = commands(Long.MAX_VALUE);
        assertThat(exported)
                .contains("# repeated: {\"op\":\"create_spot_limit_order\"")
                .contains("# unauthorized: {\"op\":\"external_transfer\"")
                .contains("{\"op\":\"cancel_all_orders\",\"sender\":\"alice\"}");
        TestExchange.store(copy, exported);
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
    }

    @Test
    void anOperatorsCommandIsShownWithTheKeyThatSentIt() throws IOException {
        String fund = "{\"op\":\"fund\",\"account\":\"alice\",\"denom\":\"usdt\",\"amount\":\"77\"}";
        try (TestExchange exchange = new TestExchange(data)) {
            exchange.run(TestExchange.SPOT + """
        {"op":"register_key","account":"operator","public_key":"%s","scope":"cashier"}""".formatted(KEY));
            apply(
                    exchange,
                    new OpenStreamEncoder()
                            .wrapAndApplyHeader(buffer, 0, header).stream(STREAM)
                                    .putPublicKey(HexFormat.of().parseHex(KEY), 0, 32)
                                    .resume(Bool.FALSE)
                                    .cancelOnDisconnect(Bool.FALSE));
            request(exchange, Templates.OPERATOR, 1, fund);
            request(exchange, Templates.OPERATOR, 2, "{\"op\":\"suspend_account\",\"account\":\"bob\"}");
            exchange.run(fund);
        }

        String exported = commands(Long.MAX_VALUE);
        String sent = "# key " + KEY + " (cashier) sent:\n";
        assertThat(exported).contains(sent + "{\"op\":\"fund\"", sent + "# unauthorized: {\"op\":\"suspend_account\"");
        assertThat(exported.lines().filter(line -> line.startsWith("# key"))).hasSize(2);
        TestExchange.store(copy, exported);
        assertThat(TestExchange.finalState(copy)).isEqualTo(TestExchange.finalState(data));
        assertThat(events())
                .filteredOn(event -> event.path("key").asText().equals(KEY))
                .extracting(event -> event.get("event").asText())
                .containsExactly("posting", "posting", "balance_update", "accepted", "explanation", "refused");
    }

    @Test
    void everyCommandsEventsEndWithItsAnswer() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);

        List<JsonNode> events = events();

        assertThat(events)
                .filteredOn(event -> event.get("event").asText().matches("accepted|refused"))
                .extracting(event -> event.get("sequence").asInt())
                .hasSize(25)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(events)
                .filteredOn(event -> event.get("event").asText().equals("fill"))
                .extracting(event -> event.get("subaccount").asText())
                .containsExactly("alice/1", "bob/1", "alice/1", "bob/1");
    }

    private List<JsonNode> events() throws IOException {
        return TestExchange.json(TestExchange.printed(
                out -> new JournalExport(History.open(data), Long.MAX_VALUE, Progress.NONE, out).writeEvents()));
    }

    private void request(TestExchange exchange, long number, String json) {
        request(exchange, ALICE, number, json);
    }

    private void request(TestExchange exchange, int sender, long number, String json) {
        DirectBuffer command = exchange.encode(json);
        RequestEncoder request = new RequestEncoder().wrapAndApplyHeader(buffer, 0, header);
        apply(
                exchange,
                request.sender(sender).stream(STREAM).number(number).putCommand(command, 0, command.capacity()));
    }

    private void apply(TestExchange exchange, MessageEncoderFlyweight message) {
        exchange.directory.apply(buffer, 0, MessageHeaderEncoder.ENCODED_LENGTH + message.encodedLength());
    }

    private String commands(long upTo) throws IOException {
        return TestExchange.printed(
                out -> new JournalExport(History.open(data), upTo, Progress.NONE, out).writeCommands());
    }

    private static List<String> outcomes(List<JsonNode> answers) {
        return answers.stream()
                .filter(answer -> !answer.get("op").asText().matches("state|require_rules_version"))
                .map(answer -> answer.get("op") + " " + answer.path("error") + answer.path("trades"))
                .toList();
    }
}
