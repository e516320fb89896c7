package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An auditor's questions as commands in this JVM, about a directory whose first segments are archived. */
class AuditQuestionsTest {
    private static final String SET_UP = """
        {"op":"register_denom","denom":"usdt","decimals":6}
        {"op":"register_denom","denom":"eth","decimals":8}
        {"op":"fund","account":"alice","denom":"usdt","amount":"10000"}
        {"op":"fund","account":"bob","denom":"eth","amount":"50"}
        {"op":"deposit","subaccount":"alice/1","denom":"usdt","amount":"10000"}
        {"op":"deposit","subaccount":"bob/1","denom":"eth","amount":"50"}
        {"op":"launch_spot_market","ticker":"ETH/USDT","base_denom":"eth","quote_denom":"usdt","maker_fee_rate":"0.001",
         "taker_fee_rate":"0.001","min_price_tick_size":"0.01","min_quantity_tick_size":"0.001"}
        """;

    /** Block N, at noon on the Nth of January, trades 1 at 100 and leaves an ask of 1 at 20N. */
    private static final String DAY = """
        {"op":"begin_block","time":"2024-01-0%1$dT12:00:00Z"}
        {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"100",
         "quantity":"1","cid":"buy\\u001b%1$d"}
        {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"100","quantity":"1"}
        {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"20%1$d",
         "quantity":"1","cid":"ask%1$d"}
        {"op":"end_block"}
        """;

    private static Path folder;
    private static String data;
    private static String archive;
    private static String statementBeforeArchiving;

    private record Printed(int status, String out, String errors) {}

    @BeforeAll
    static void tradeForFiveDaysAndArchive(@TempDir Path scratch) throws IOException {
        folder = scratch;
        data = folder.resolve("data").toString();
        archive = folder.resolve("archive").toString();
        for (int day = 1; day <= 5; day++) {
            assertThat(output("run", file((day == 1 ? SET_UP : "") + DAY.formatted(day)), "--data", data))
                    .doesNotContain("\"ok\":false");
        }
        statementBeforeArchiving = output("replay", "statement", data, "--account", "alice");
        output("archive", data, archive);
    }

    @Test
    void aRecentQuestionNeedsNoArchiveAndADateEndsWithItsDay() {
        assertThat(output("replay", "trades", data, "--from", "2024-01-04", "--to", "2024-01-04"))
                .hasLineCount(3)
                .contains("2024-01-04T12:00:00Z");
        assertThat(output("replay", "statement", data, "--account", "alice", "--from", "2024-01-05T11:59:59.500Z")
                        .lines()
                        .skip(1)
                        .limit(2))
                .containsExactly(
                        "1704455999,2024-01-05T11:59:59Z,4,27,alice/0,usdt,0.16,0.16,opening_balance,,,,",
                        "1704455999,2024-01-05T11:59:59Z,4,27,alice/1,eth,4,4,opening_balance,,,,");
        assertThat(output("replay", "order", data, "--account", "alice", "--cid", "buy\u001b5"))
                .contains("filled: 1 at 100", "were not searched")
                .doesNotContain("\u001b");
    }

    @Test
    void anEarlierOneAsksForTheArchiveAndIsAnsweredWithIt() {
        for (List<String> question : List.of(
                List.of("replay", "verify", data),
                List.of("replay", "order", data, "--id", "1"),
                List.of("replay", "book", data, "--market", "ETH/USDT", "--block", "1", "--explain"),
                List.of("history", data, "--db", folder.resolve("history.db").toString()))) {
            Printed refused = run(question.toArray(String[]::new));
            assertThat(refused.status).as(question.toString()).isEqualTo(2);
            assertThat(refused.errors).contains("--archive");
            assertThat(output(Stream.concat(question.stream(), Stream.of("--archive", archive))
                            .toArray(String[]::new)))
                    .isNotEmpty();
        }
        assertThat(output("replay", "statement", data, "--account", "alice", "--archive", archive))
                .isEqualTo(statementBeforeArchiving);
    }

    @Test
    void theJsonAnswersHaveTheirKeys() throws IOException {
        JsonNode book = json(
                "replay",
                "book",
                data,
                "--market",
                "ETH/USDT",
                "--time",
                "2024-01-04T23:00:00Z",
                "--explain",
                "--json");
        assertThat(book.get("bids")).isEmpty();
        assertThat(book.get("asks")).hasSize(4).first().hasToString("{\"price\":\"201\",\"quantity\":\"1\"}");
        assertThat(book.at("/auction/rule").asText()).isEqualTo("only_price");

        assertThat(json("replay", "order", data, "--account", "bob", "--cid", "ask5", "--json")
                        .get("steps")
                        .findValuesAsText("step"))
                .containsExactly("accepted", "queued", "rested", "open");

        String fees = file("{\"op\":\"update_spot_market\",\"market\":\"ETH/USDT\",\"taker_fee_rate\":\"0.003\"}");
        assertThat(json("replay", "what-if", data, "--at-block", "4", "--insert", fees, "--json")
                        .at("/fees/usdt"))
                .hasToString("{\"actual\":\"0.4\",\"changed\":\"0.8\",\"difference\":\"0.4\"}");
        assertThat(output("replay", "what-if", data, "--at-block", "4", "--insert", fees))
                .contains("usdt of alice", "traders would have reacted");
    }

    private static String file(String commands) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "commands", ".jsonl"), commands)
                .toString();
    }

    private static JsonNode json(String... arguments) throws IOException {
        return new ObjectMapper().readTree(output(arguments));
    }

    private static String output(String... arguments) {
        Printed printed = run(arguments);
        assertThat(printed.status).as(printed.errors).isZero();
        return printed.out;
    }

    private static Printed run(String... arguments) {
        PrintStream originalOut = System.out;
        PrintStream originalErrors = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(errors, true, UTF_8));
        try {
            return new Printed(Uncross.execute(arguments), out.toString(UTF_8), errors.toString(UTF_8));
        } finally {
            System.setOut(originalOut);
            System.setErr(originalErrors);
        }
    }
}
