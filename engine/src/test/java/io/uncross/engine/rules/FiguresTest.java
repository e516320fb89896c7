package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.params.Parameter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of positions, funding and fills, and the parameters in the state. */
class FiguresTest {
    private final TestExchange exchange =
            new TestExchange().perpetual("initial_margin_ratio: 0.1, maintenance_margin_ratio: 0.05");

    @Test
    void aPositionShowsItsFiguresAtTheMarkPrice() {
        exchange.open("ann/1", "ben/1", "10", "145", "155");
        exchange.mark("95");
        assertThat(figures("ann/1")).containsExactly("95", "-50", "0", "0.1", "90", "85.5");
        assertThat(figures("ben/1")).containsExactly("95", "50", "0", "0.215789473684210526", "110", "115.5");
    }

    @ParameterizedTest
    @CsvSource({"ann/1, -1", "ben/1, 1"})
    void theLiquidationPriceIsTheFirstAtWhichTheEngineLiquidates(String subaccount, int direction) {
        exchange.open("ann/1", "ben/1", "7", "101.3", "99.7");
        exchange.nextBlock(3600);
        BigDecimal price = new BigDecimal(exchange.position(subaccount, "liquidation_price"));
        exchange.mark(price.subtract(price.ulp().multiply(BigDecimal.valueOf(direction)))
                .toPlainString());
        assertThat(exchange.liquidate("cat", subaccount)).isEqualTo("not_liquidatable");
        exchange.mark(price.toPlainString());
        assertThat(exchange.liquidate("cat", subaccount)).isEqualTo("no_liquidity");
    }

    @Test
    void aLongThatIsPaidForHasNoLiquidationPrice() {
        exchange.open("ann/1", "ben/1", "1", "100", "100");
        assertThat(exchange.stateAt("positions", "ann/1", TestExchange.PERP).properties())
                .extracting(Map.Entry::getKey)
                .contains("margin_ratio")
                .doesNotContain("liquidation_price", "bankruptcy_price");
    }

    @Test
    void theExpectedRateIsThatOfTheNextStepAndIsThenOwed() {
        exchange.mark("99.9");
        exchange.nextBlock();
        exchange.open("ann/1", "ben/1", "10", "200", "200");
        String expected = exchange.marketField("expected_funding_rate");
        assertThat(new BigDecimal(expected))
                .isGreaterThan(new BigDecimal(exchange.marketField("hourly_interest_rate")));
        exchange.nextBlock(3600);
        assertThat(exchange.events("funding_update", "rate")).contains(expected);
        BigDecimal payment = new BigDecimal(expected).multiply(new BigDecimal("999"));
        assertThat(new BigDecimal(exchange.position("ann/1", "funding_owed")))
                .isEqualByComparingTo(payment.setScale(8, RoundingMode.UP));
        assertThat(new BigDecimal(exchange.position("ben/1", "funding_owed")))
                .isEqualByComparingTo(payment.setScale(8, RoundingMode.DOWN).negate());
    }

    @Test
    void theOperatorListsThePositionsNearestToLiquidation() {
        exchange.open("ann/1", "ben/1", "10", "300", "120");
        exchange.open("cat/1", "dan/1", "1", "20", "90");
        assertThat(atRisk("")).containsExactly("ben/1", "cat/1", "ann/1", "dan/1");
        exchange.mark("80");
        assertThat(atRisk("count: 2")).containsExactly("cat/1", "ann/1");
        assertThat(exchange.outcome("list_positions_at_risk", "sender: 'ann'")).isEqualTo("unauthorized");
        assertThat(exchange.outcome("list_positions_at_risk", "count: 0")).isEqualTo("invalid_command");
        assertThat(exchange.outcome("list_positions_at_risk", "count: 1001")).isEqualTo("invalid_command");
    }

    @Test
    void fillsAreNumberedInEachBlockAlsoAfterARestart() {
        exchange.rest("ann/1 sell 2 @ 100", "margin: 50");
        exchange.restart(1);
        String block = exchange.state("block", "height");
        JsonNode atomic = exchange.accept(
                "create_derivative_market_order",
                "subaccount: 'ben/1', market: 'PERP', side: 'buy', price: 100, quantity: 1, margin: 50, type: 'atomic'");
        exchange.limit("ben/1 buy 1 @ 100", "margin: 50");
        JsonNode auction = exchange.accept("end_block");
        assertThat(atomic.findValuesAsText("fill_id")).containsExactly(block + "-0", block + "-1");
        assertThat(auction.findValuesAsText("fill_id")).containsExactly(block + "-2", block + "-3");
        assertThat(auction.findValuesAsText("role")).containsExactly("taker", "maker");
        assertThat(auction.findValuesAsText("time")).containsOnly(exchange.state("block", "time"));
    }

    @Test
    void theStateShowsTheParametersAsTheyAreSet() {
        exchange.accept(
                "set_params",
                "relayer_fee_share_rate: 0.25, strict_reduce_only: true, atomic_market_order_access_level: 'Nobody'");
        JsonNode before = exchange.stateAt("params");
        assertThat(before.get("relayer_fee_share_rate").asText()).isEqualTo("0.25");
        assertThat(before.get("strict_reduce_only").booleanValue()).isTrue();
        assertThat(before.size()).isEqualTo(Parameter.values().length);
        TestExchange other = new TestExchange();
        other.accept(
                "set_params", before.toString().substring(1, before.toString().length() - 1));
        assertThat(other.stateAt("params")).isEqualTo(before);
    }

    private List<String> figures(String subaccount) {
        return Stream.of(
                        "mark_price",
                        "unrealised_profit",
                        "funding_owed",
                        "margin_ratio",
                        "liquidation_price",
                        "bankruptcy_price")
                .map(key -> exchange.position(subaccount, key))
                .toList();
    }

    private List<String> atRisk(String fields) {
        return exchange.accept("list_positions_at_risk", fields).findValuesAsText("subaccount");
    }
}
