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
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the command line chooses an exchange's rules, and what it stores under them. */
@Timeout(120)
class RulesOptionTest {
    private static final String STATE = "{\"op\":\"state\"}\n";
    private static final String REQUIRE = "{\"op\":\"require_rules_version\",\"rules_version\":%d}\n";
    private static final String RAISE = "{\"op\":\"raise_rules_version\",\"rules_version\":2}\n";
    private static final String BLOCK = "{\"op\":\"begin_block\",\"time\":1704067200}\n{\"op\":\"end_block\"}\n";

    private static final String PERPETUAL = """
            {"op":"register_denom","denom":"gas","decimals":8,"native":true}
            {"op":"register_denom","denom":"usdt","decimals":6}
            {"op":"fund","account":"insurer","denom":"usdt","amount":"5000"}
            {"op":"fund","account":"alice","denom":"usdt","amount":"5000"}
            {"op":"fund","account":"bob","denom":"usdt","amount":"5000"}
            {"op":"deposit","subaccount":"alice/1","denom":"usdt","amount":"5000"}
            {"op":"deposit","subaccount":"bob/1","denom":"usdt","amount":"5000"}
            {"op":"begin_block","time":1704067200}
            {"op":"grant_price_feeder","base":"BTC","quote":"USDT","relayer":"insurer"}
            {"op":"relay_price","sender":"insurer","base":"BTC","quote":"USDT","price":"500"}
            {"op":"create_insurance_fund","sender":"insurer","ticker":"BTC PERP","quote_denom":"usdt",
             "oracle_base":"BTC","oracle_quote":"USDT","amount":"5000"}
            {"op":"launch_perpetual_market","ticker":"BTC PERP","quote_denom":"usdt","oracle_base":"BTC",
             "oracle_quote":"USDT","maker_fee_rate":"0.001","taker_fee_rate":"0.001","initial_margin_ratio":"0.05",
             "maintenance_margin_ratio":"0.02","min_price_tick_size":"0.01","min_quantity_tick_size":"0.01"}
            """;

    private static final String STOP = """
            {"op":"create_derivative_limit_order","subaccount":"%1$s/1","market":"BTC PERP","side":"sell",
             "price":"400","quantity":"1","type":"stop","trigger_price":"420","reduce_only":true}
            """;

    /** A bid, and a reduce-only stop that has only that bid behind it. */
    private static final String BID_AND_STOP = """
            {"op":"create_derivative_limit_order","subaccount":"%1$s/1","market":"BTC PERP","side":"buy",
             "price":"450","quantity":"1","margin":"200","type":"post_only","cid":"bid"}
            """ + STOP;

    private static final String CANCEL_BID = """
            {"op":"cancel_derivative_order","subaccount":"%s/1","market":"BTC PERP","cid":"bid"}
            """;

    private record Outcome(int status, String out, String err) {}

    @TempDir
    Path folder;

    private String data;

    @BeforeEach
    void nameTheDirectory() {
        data = folder.resolve("data").toString();
    }

    @Test
    void aNewExchangeHasTheNewestRulesUnlessTheOptionOrTheFileSaysOtherwise() throws IOException {
        assertThat(run(STATE).out).contains("\"rules_version\":2");
        assertThat(run(STATE, "--rules", "1").out).contains("\"rules_version\":1");
        assertThat(run(REQUIRE.formatted(1) + STATE).out)
                .contains("\"rules_version\":1")
                .doesNotContain("\"ok\":false");
    }

    @Test
    void anExistingExchangeKeepsItsRulesWithAWarning() throws IOException {
        run(BLOCK, "--rules", "1", "--data", data);

        Outcome outcome = run(STATE, "--rules", "2", "--data", data);

        assertThat(outcome.status).isZero();
        assertThat(outcome.out).contains("\"rules_version\":1");
        assertThat(outcome.err).contains("warning: --rules 2", "keeps its rules version 1");
        assertThat(run(STATE, "--data", data).err).doesNotContain("warning");
    }

    @Test
    void rulesThatCannotBeHadStopTheRunBeforeAnythingIsApplied() throws IOException {
        assertUnusable(run(BLOCK, "--rules", "3", "--data", data), "--rules must be from 1 to 2, not 3");
        assertUnusable(execute("serve", "--rules", "0", "--data", data), "--rules must be from 1 to 2, not 0");
        assertUnusable(run(REQUIRE.formatted(3) + BLOCK, "--data", data), "this release has versions 1 to 2");
        assertUnusable(run(REQUIRE.formatted(1) + BLOCK, "--rules", "2", "--data", data), "but --rules is 2");
        assertThat(Path.of(data)).doesNotExist();

        run(BLOCK, "--data", data);
        assertUnusable(run(REQUIRE.formatted(1) + BLOCK, "--data", data), data + " has version 2");
        assertThat(verify(data).get("commands").asInt()).isEqualTo(2);
    }

    @Test
    void anExportRunsUnderItsJournalsFirstRulesToTheSameHash() throws IOException {
        run(BLOCK + RAISE + BLOCK, "--rules", "1", "--data", data);
        String copy = folder.resolve("copy").toString();

        String exported = execute("replay", "export", data).out;
        run(exported, "--data", copy);

        assertThat(exported).startsWith(REQUIRE.formatted(1));
        assertThat(verify(copy)).isEqualTo(verify(data));
        assertThat(execute("replay", "verify", copy).out).contains("format 2; rules 2, and 1 at the start");
        assertThat(execute("replay", "state", copy, "--block", "1").out).contains("\"rules_version\":1");
        assertThat(execute("replay", "state", copy).out).contains("\"rules_version\":2");
    }

    @Test
    void aNodeUnderOldRulesSaysHowToRaiseThem() throws IOException {
        Path log = folder.resolve("serve.log");
        new ServedNode(Path.of(data), "127.0.0.1:0", "--rules", "1").close();
        assertThat(log).content().contains("rules version 1", RAISE.strip()).doesNotContain("warning");

        new ServedNode(Path.of(data), "127.0.0.1:0", "--rules", "2").close();
        assertThat(log).content().contains(RAISE.strip(), "WARN --rules 2");
    }

    /**
     * The cancel between blocks marks Alice's stops for the next sweep, which so takes hers before Bob's. Format 1 has
     * no place for that mark, so the snapshot that holds it raises the format.
     */
    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void aStopJustAfterACancelBetweenBlocksLosesNoState(String rules) throws IOException {
        run(PERPETUAL + (BID_AND_STOP + STOP).formatted("alice"), "--rules", rules, "--data", data);
        Path format = Path.of(data, "format-version");
        Files.writeString(format, rules + "\n");
        String first = "{\"op\":\"end_block\"}\n{\"op\":\"cancel_all_orders\",\"sender\":\"alice\"}\n";
        String second = "{\"op\":\"begin_block\",\"time\":1704067201}\n"
                + BID_AND_STOP.formatted("bob") + CANCEL_BID.formatted("bob")
                + BID_AND_STOP.formatted("alice") + CANCEL_BID.formatted("alice")
                + "{\"op\":\"end_block\"}\n";

        assertThat(run(first, "--data", data).out).hasLineCount(2).doesNotContain("\"ok\":false");
        assertThat(format).hasContent("2");
        assertThat(run(second, "--data", data).out).hasLineCount(8).doesNotContain("\"ok\":false");

        assertThat(verify(data).get("snapshots_compared").asInt()).isEqualTo(2);
        String state = run(STATE, "--data", data).out;
        Files.move(Path.of(data, "snapshots"), folder.resolve("away"));
        assertThat(run(STATE, "--data", data).out).isEqualTo(state);
    }

    private static void assertUnusable(Outcome outcome, String words) {
        assertThat(outcome.status).isEqualTo(2);
        assertThat(outcome.out).isEmpty();
        assertThat(outcome.err).contains(words);
    }

    private static JsonNode verify(String directory) throws IOException {
        Outcome outcome = execute("replay", "verify", directory, "--json");
        assertThat(outcome.status).as(outcome.out).isZero();
        return new ObjectMapper().readTree(outcome.out);
    }

    private Outcome run(String commands, String... options) throws IOException {
        Path file = Files.writeString(folder.resolve("commands.jsonl"), commands);
        List<String> arguments = new ArrayList<>(List.of("run", file.toString()));
        arguments.addAll(List.of(options));
        return execute(arguments.toArray(String[]::new));
    }

    private static Outcome execute(String... arguments) {
        PrintStream originalOut = System.out;
        PrintStream originalErr = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        try {
            return new Outcome(Uncross.execute(arguments), out.toString(UTF_8), err.toString(UTF_8));
        } finally {
            System.setOut(originalOut);
            System.setErr(originalErr);
        }
    }
}
