package io.uncross.replay.whatif;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.RandomCommands;
import io.uncross.journal.History;
import io.uncross.protocol.io.TextInput;
import io.uncross.replay.PerpetualFlow;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import io.uncross.replay.TextForms;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WhatIfTest {
    @TempDir
    Path data;

    @Test
    void higherFeesShowInTheFeesThePoolAndTheAccounts() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);
        WhatIfResult result =
                whatIf(2, "{\"op\":\"update_spot_market\",\"market\":\"BTC/USDT\",\"taker_fee_rate\":\"0.002\"}");
        // Both sides of 0.333 at 30000.01 pay 0.002 in place of 0.001, and get 0.4 of it back as their own recipients.
        assertThat(figures(result.fees())).containsExactly("usdt 35.980008 55.960014");
        assertThat(figures(result.volume())).containsExactly("usdt 13990.00333 13990.00333");
        assertThat(result.feePool().get(0).difference())
                .isEqualByComparingTo(result.losses().get("usdt").stream()
                        .map(account -> account.difference().negate())
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isPositive();
        assertThat(result.gains()).isEmpty();
        assertThat(result.refusals().nowRefused()).isZero();
    }

    @Test
    void aLowerMarginSparesALiquidationAndThePositionCountsAtTheMark() throws IOException {
        TestExchange.store(data, PerpetualFlow.LIQUIDATED);
        WhatIfResult result = whatIf(
                2, "{\"op\":\"update_derivative_market\",\"market\":\"PERP\",\"maintenance_margin_ratio\":\"0.02\"}");
        assertThat(figures(List.of(result.liquidations()))).containsExactly("liquidations 1 0");
        assertThat(result.refusals().byCause())
                .extracting(cause -> cause.op() + " " + cause.error() + " " + cause.sender())
                .containsExactly("liquidate_position not_liquidatable bob");
        // Her margin of 100, less a loss of 60 and funding of 0.1.
        assertThat(result.gains().get("usdt").get(0).name()).isEqualTo("alice");
        assertThat(result.gains().get("usdt").get(0).difference()).isEqualByComparingTo("39.9");
        assertThat(result.insuranceFunds().get(0).difference()).isNegative();
    }

    /** Each kind of id is then one higher than in the journal. */
    @Test
    void aBystanderWhoShiftsEveryIdChangesNothingForTheOthers() throws IOException {
        RandomCommands random = new RandomCommands(2, true);
        TestExchange.store(data, Stream.generate(random::next).limit(3000).collect(Collectors.joining("\n")));
        WhatIfResult result = whatIf(1, """
            {"op":"register_denom","denom":"x","decimals":6}
            {"op":"register_denom","denom":"y","decimals":6}
            {"op":"fund","account":"bystander","denom":"x","amount":"7"}
            {"op":"deposit","subaccount":"bystander/1","denom":"x","amount":"7"}
            {"op":"launch_spot_market","ticker":"X/Y","base_denom":"x","quote_denom":"y","min_price_tick_size":"1",
             "min_quantity_tick_size":"1"}
            {"op":"create_spot_limit_order","subaccount":"bystander/1","market":"X/Y","side":"sell","price":"9","quantity":"1"}
            {"op":"submit_proposal","sender":"bystander","proposal":{"op":"update_spot_market","market":"X/Y","min_notional":"1"}}
            """);
        assertThat(result.refusals().byCause()).isEmpty();
        assertThat(result.refusals().nowAccepted()).isZero();
        assertThat(result.losses()).isEmpty();
        assertThat(result.gains()).containsOnlyKeys("x");
        assertThat(result.fees())
                .allMatch(fees -> fees.difference().signum() == 0)
                .anyMatch(fees -> fees.actual().signum() > 0);
    }

    @Test
    void aCancelByIdFindsItsOrderAfterAnEarlierOneAndAReplacementWereRefused() throws IOException {
        TestExchange.store(data, TestExchange.SPOT + """
            {"op":"begin_block","time":4000}
            {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"3000","quantity":"9"}
            {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"3000","quantity":"1"}
            {"op":"replace_order","subaccount":"bob/1","market":"ETH/USDT","order_id":6,"price":"3000","quantity":"8"}
            {"op":"cancel_spot_order","subaccount":"bob/1","market":"ETH/USDT","order_id":7}
            {"op":"cancel_spot_order","subaccount":"bob/1","market":"ETH/USDT","order_id":5}
            {"op":"end_block"}
            """);
        assertThat(whatIf(4, "{\"op\":\"set_market_limits\",\"market\":\"ETH/USDT\",\"max_order_quantity\":\"5\"}")
                        .refusals()
                        .byCause())
                .extracting(cause -> cause.sequence() + " " + cause.error() + " " + cause.count())
                .containsExactly("27 order_too_large 1", "29 order_too_large 1", "31 unknown_order 1");
    }

    @Test
    void whatCannotBePutInIsAnError() throws IOException {
        TestExchange.store(data, TestExchange.SPOT);
        assertThatThrownBy(() -> whatIf(4, "")).hasMessage("the journal has no block 4; its last is 3");
        assertThatThrownBy(() -> whatIf(9, "")).hasMessage("the journal has no block 9; its last is 3");
        assertThatThrownBy(() -> whatIf(2, "{\"op\":\"end_block\"}"))
                .hasMessageContaining("end_block cannot be inserted");
        assertThatThrownBy(() ->
                        whatIf(1, "\n{\"op\":\"update_spot_market\",\"market\":\"ETH/USDT\",\"min_notional\":\"1\"}"))
                .hasMessageContainingAll("change.jsonl: line 2", "refused in block 1 with unknown_market");
    }

    private WhatIfResult whatIf(long block, String commands) throws IOException {
        return WhatIf.run(
                History.open(data), block, new TextInput("change.jsonl", commands.getBytes(UTF_8)), Progress.NONE);
    }

    private static List<String> figures(List<FigureChange> figures) {
        return figures.stream()
                .map(figure -> figure.name() + " " + TextForms.plain(figure.actual()) + " "
                        + TextForms.plain(figure.changed()))
                .toList();
    }
}
