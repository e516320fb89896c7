package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.PERP;
import static io.uncross.engine.rules.TestExchange.SPOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReduceOrderTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void aReducedOrderKeepsItsIdItsHashAndItsTurnAndHoldsLess() {
        exchange.spot();
        JsonNode placed = exchange.accept(
                "create_spot_limit_order",
                "subaccount: 'ann/1', market: 'ETH/USDT', side: 'buy', price: 100, quantity: 10");
        exchange.limit("ben/1 buy 10 @ 100");
        exchange.nextBlock();
        String byHash = "subaccount: 'ann/1', market: 'ETH/USDT', order_hash: " + placed.get("order_hash");

        JsonNode answer = exchange.accept("reduce_order", byHash, "quantity: 4");
        exchange.restart(1);

        assertThat(answer.get("order_id")).isEqualTo(placed.get("order_id"));
        assertThat(answer.get("unfilled").asText()).isEqualTo("6");
        assertThat(exchange.cids("ann/1"))
                .containsExactly(placed.get("order_hash").asText());
        assertThat(exchange.available("ann/1")).isEqualTo("99399.4");
        assertThat(exchange.events("book_level", "quantity")).containsExactly("20", "16");
        exchange.limit("cat/1 sell 7 @ 100");
        assertThat(exchange.nextBlock()).contains("ann/1 buy 6 @ 100", "ben/1 buy 1 @ 100");
    }

    @Test
    void aNewOrderKeepsItsTurnInTheAuctionAndTheTakersHold() {
        exchange.spot().limit("ann/1 buy 10 @ 100", "cid: 'a'");
        exchange.limit("ben/1 buy 10 @ 100");
        exchange.limit("cat/1 sell 7 @ 100");

        assertThat(reduce(SPOT, "4")).isEqualTo("ok");

        assertThat(exchange.available("ann/1")).isEqualTo("99398.8");
        assertThat(exchange.nextBlock()).contains("ann/1 buy 6 @ 100", "ben/1 buy 1 @ 100");
    }

    @Test
    void aMessageOfTheFirstSchemaRepeatsWhatIsLeft() {
        exchange.spot().limit("ann/1 sell 10 @ 100", "cid: 'a'");
        reduce(SPOT, "1");
        exchange.nextBlock();
        reduce(SPOT, "2");

        assertThat(exchange.events("order_reduced", "cid", "quantity", "unfilled"))
                .containsExactly("a 1 9", "a 2 7");
        assertThat(exchange.events("order_row", "stage", "unfilled")).containsExactly("new 9");
        assertThat(exchange.events("order_rested", "unfilled")).containsExactly("9", "7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"10", "10.0001", "1e30"})
    void allThatIsLeftOrMoreCancelsTheOrder(String quantity) {
        exchange.spot().rest("ann/1 buy 10 @ 100", "cid: 'a'");

        JsonNode answer = exchange.accept(
                "reduce_order", "subaccount: 'ann/1', market: 'ETH/USDT', cid: 'a', quantity: " + quantity);

        assertThat(answer.get("unfilled").asText()).isEqualTo("0");
        assertThat(exchange.events("order_cancelled", "reason", "unfilled")).containsExactly("requested 10");
        assertThat(exchange.available("ann/1")).isEqualTo("100000");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sender: 'ben', quantity: 0    | unauthorized
            cid: ''                       | invalid_command
            quantity: 0, market: 'NONE'   | invalid_quantity
            quantity: -1                  | invalid_quantity
            market: 'NONE'                | unknown_market
            cid: 'b'                      | unknown_order
            cid: 'waiting'                | unknown_order
            subaccount: 'ben/1'           | unknown_order
            quantity: 0.0005              | invalid_quantity
            quantity: 1e-30               | invalid_quantity
            quantity: 9.001               | below_min_notional
            quantity: 9                   | ok
            """)
    void itIsCheckedLikeACancelAndThenForWhatItLeaves(String fields, String outcome) {
        exchange.spot("min_notional: 100").rest("ann/1 buy 10 @ 100", "cid: 'a'");
        exchange.market("ann/1 sell 2 @ 100", "cid: 'waiting'");

        assertThat(exchange.outcome(
                        "reduce_order", "subaccount: 'ann/1', market: 'ETH/USDT', cid: 'a', quantity: 1", fields))
                .isEqualTo(outcome);
        exchange.nextBlock();
    }

    @Test
    void whatIsLeftOfADerivativeOrderKeepsItsLeverage() {
        exchange.perpetual().rest("ann/1 buy 10 @ 100", "margin: 200, cid: 'a'");

        reduce(PERP, "4");
        assertThat(exchange.available("ann/1")).isEqualTo("99879.4");
        exchange.limit("ben/1 sell 10 @ 100", "margin: 200");

        assertThat(exchange.nextBlock()).contains("ann/1 buy 6 @ 100");
        assertThat(exchange.position("ann/1", "margin")).isEqualTo("120");
    }

    @Test
    void aConditionalOrderTriggersWithWhatIsLeftOfItsQuantityAndMargin() {
        exchange.perpetual().limit("ann/1 buy 10 @ 110", "margin: 200, cid: 'a', type: 'stop', trigger_price: 110");
        reduce(PERP, "4");
        exchange.restart(1);

        exchange.mark("110");
        exchange.nextBlock();

        assertThat(exchange.events("order_accepted", "quantity", "margin")).containsExactly("10 200", "6 120");
    }

    @Test
    void aReducedReduceOnlyOrderLeavesRoomForAnother() {
        exchange.perpetual().open("ann/1", "ben/1", "5", "100", "100");
        exchange.rest("ann/1 sell 5 @ 110", "reduce_only: true, cid: 'a'");

        reduce(PERP, "2");
        exchange.rest("ann/1 sell 5 @ 120", "reduce_only: true, cid: 'b'");

        assertThat(exchange.state("orders", "ann/1", "b", "unfilled")).isEqualTo("2");
    }

    @Test
    void itWorksInABinaryOptionAndWhileTradingIsOff() {
        exchange.binaryOption().rest("ann/1 sell 10 @ 0.4", "margin: 6, cid: 'a'");
        exchange.accept("set_params", "derivatives_exchange_enabled: false");

        assertThat(reduce("RAIN", "5")).isEqualTo("ok");
        assertThat(exchange.state("orders", "ann/1", "a", "hold")).isEqualTo("3.002");
        exchange.nextBlock();
    }

    private String reduce(String market, String quantity) {
        return exchange.outcome(
                "reduce_order", "subaccount: 'ann/1', cid: 'a', market: '" + market + "', quantity: " + quantity);
    }
}
