package io.uncross.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.History;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import io.uncross.protocol.sbe.PositionLiquidatedDecoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.replay.export.AccountStatement;
import io.uncross.replay.export.RowFilter;
import io.uncross.replay.export.TableFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A journal in which the engine liquidates part of an isolated position, and then deleverages a pool and the rest. */
class LiquidationAuditTest {
    private static final String COMMANDS = """
        {"op":"register_denom","denom":"usdt","decimals":6}
        {"op":"fund","account":"ann","denom":"usdt","amount":"1000"}
        {"op":"fund","account":"ben","denom":"usdt","amount":"10000"}
        {"op":"deposit","subaccount":"ann/1","denom":"usdt","amount":"102"}
        {"op":"deposit","subaccount":"ann/2","denom":"usdt","amount":"152"}
        {"op":"deposit","subaccount":"ben/1","denom":"usdt","amount":"4000"}
        {"op":"deposit","subaccount":"ben/2","denom":"usdt","amount":"4000"}
        {"op":"begin_block","time":1000}
        {"op":"grant_price_feeder","base":"ETH","quote":"USDT","relayer":"ben"}
        {"op":"relay_price","sender":"ben","base":"ETH","quote":"USDT","price":"100"}
        {"op":"create_insurance_fund","sender":"ben","ticker":"P","quote_denom":"usdt","oracle_base":"ETH",
         "oracle_quote":"USDT","amount":"10"}
        {"op":"launch_perpetual_market","ticker":"P","quote_denom":"usdt","oracle_base":"ETH","oracle_quote":"USDT",
         "maker_fee_rate":"0","taker_fee_rate":"0.002","initial_margin_ratio":"0.1","maintenance_margin_ratio":"0.05",
         "min_price_tick_size":"0.01","min_quantity_tick_size":"0.1"}
        {"op":"update_derivative_market","market":"P","cross_margin":true,"auto_liquidation":true,"auto_deleverage":true}
        {"op":"end_block"}
        {"op":"begin_block","time":1001}
        {"op":"set_margin_mode","subaccount":"ann/2","mode":"cross"}
        {"op":"create_derivative_limit_order","subaccount":"ann/1","market":"P","side":"buy","price":"100","quantity":"10","margin":"100"}
        {"op":"create_derivative_limit_order","subaccount":"ann/2","market":"P","side":"buy","price":"100","quantity":"10","margin":"100"}
        {"op":"create_derivative_limit_order","subaccount":"ben/1","market":"P","side":"sell","price":"100","quantity":"20","margin":"2000"}
        {"op":"end_block"}
        {"op":"begin_block","time":1002}
        {"op":"relay_price","sender":"ben","base":"ETH","quote":"USDT","price":"94"}
        {"op":"create_derivative_limit_order","subaccount":"ben/2","market":"P","side":"buy","price":"94","quantity":"6.4","margin":"640"}
        {"op":"end_block"}
        {"op":"begin_block","time":1003}
        {"op":"relay_price","sender":"ben","base":"ETH","quote":"USDT","price":"80"}
        {"op":"end_block"}
        """;

    private static History history;

    @BeforeAll
    static void trade(@TempDir Path data) throws IOException {
        assertThat(TestExchange.store(data, COMMANDS))
                .filteredOn(answer -> answer.has("error"))
                .isEmpty();
        history = History.open(data);
    }

    @Test
    void theJournalVerifies() throws IOException {
        assertThat(new Verifier(history, Progress.NONE)
                        .verify(OptionalLong.empty(), null)
                        .fault())
                .isNull();
    }

    @Test
    void aStatementNamesEachLiquidationFeeAndDeleveraging() throws IOException {
        String statement = TestExchange.printed(
                out -> new AccountStatement("ann", new RowFilter("P", 1002, 1003), TableFormat.JSONL, out)
                        .write(history, Progress.NONE));

        assertThat(TestExchange.json(statement))
                .extracting(row -> row.get("place").asText() + " "
                        + row.get("reason").asText() + " " + row.get("amount").asText())
                .containsExactly(
                        "ann/1 liquidation 25.6",
                        "ann/1 liquidation_fee -6.016",
                        "ann/1 margin -19.584",
                        "ann/2 insurance_draw 16.016",
                        "ann/2 deleveraging -66.016",
                        "ann/1 deleveraging 0");
    }

    @Test
    void eachKindOfEventThatIsMissingIsABreach() throws IOException {
        assertThat(breachesWithout(PositionLiquidatedDecoder.TEMPLATE_ID))
                .contains("a liquidation fee was taken with no liquidation");
        assertThat(breachesWithout(PostingDecoder.TEMPLATE_ID))
                .containsExactly("a liquidation in P takes a fee of 0, but reports 6.016");
        assertThat(breachesWithout(MarginModeUpdateDecoder.TEMPLATE_ID))
                .containsExactly("an insurance fund pays the isolated subaccount ann/2");
    }

    private static List<String> breachesWithout(int missing) throws IOException {
        EventContext context = new EventContext();
        MarginModes modes = new MarginModes();
        LiquidationChecker checker = new LiquidationChecker(context, modes);
        context.addObserver((template, buffer, offset) -> {
            if (template != missing) {
                modes.onEvent(template, buffer, offset);
                checker.onEvent(template, buffer, offset);
            }
        });
        context.play(history, history.extent().sequence(), Progress.NONE, context::apply);
        return checker.checkCommand();
    }
}
