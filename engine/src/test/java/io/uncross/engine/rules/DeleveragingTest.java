package io.uncross.engine.rules;

import static io.uncross.engine.rules.LiquidationVenue.AUTOMATIC;
import static io.uncross.engine.rules.LiquidationVenue.CROSS;
import static io.uncross.engine.rules.LiquidationVenue.DELEVERAGING;
import static io.uncross.engine.rules.LiquidationVenue.launch;
import static io.uncross.engine.rules.LiquidationVenue.makeCross;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeleveragingTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void aLossBeyondTheFundClosesTheMostProfitableShortsAtTheNewBankruptcyPrice() {
        openExample(AUTOMATIC, DELEVERAGING);
        exchange.mark("80");

        assertThat(exchange.nextBlock()).containsExactly("ann/2 sell 10 @ 89", "ben/1 buy 6 @ 89", "cat/1 buy 4 @ 89");
        assertThat(exchange.events("position_deleveraged", "subaccount", "quantity", "payout", "bankrupt"))
                .containsExactly("ann/2 10 0 true", "ben/1 6 678 false", "cat/1 4 444 false");
        assertThat(exchange.state("insurance", "ETH", "balance")).isEqualTo("0");
        assertThat(exchange.position("cat/1", "quantity")).isEqualTo("4");
        assertThat(exchange.position("dan/1", "quantity")).isEqualTo("4");
        assertThat(exchange.marketField("status")).isEqualTo("active");
    }

    @Test
    void aLossThatTheCoverCanPayWaitsForABuyer() {
        openExample(AUTOMATIC, DELEVERAGING);
        exchange.give("ann/2", "usdt", "90");
        exchange.mark("80");

        assertThat(exchange.nextBlock()).isEmpty();
    }

    @Test
    void aSentLiquidationThatCannotBeRecoveredIsUndoneAndDeleveraged() {
        openExample(DELEVERAGING);
        exchange.give("ann/2", "usdt", "20");
        exchange.rest("dan/1 buy 10 @ 80", "margin: 800, cid: 'bid'");
        exchange.rest("ben/1 buy 6 @ 120", "type: 'stop', trigger_price: 120, reduce_only: true");
        exchange.mark("80");
        assertThat(exchange.outcome(
                        "emergency_settle_market", "sender: 'operator', subaccount: 'ann/2', market: 'ETH'"))
                .isEqualTo("invalid_emergency_settle");

        assertThat(TestExchange.trades(
                        exchange.accept("liquidate_position", "sender: 'dan', subaccount: 'ann/2', market: 'ETH'")))
                .containsExactly("ann/2 sell 10 @ 87", "ben/1 buy 6 @ 87", "cat/1 buy 4 @ 87");
        assertThat(exchange.total("ann/2")).isEqualTo("0");
        assertThat(exchange.cids("dan/1")).containsExactly("bid");
        assertThat(exchange.cids("ben/1")).as("swept").isEmpty();
    }

    @Test
    void theMarketHaltsIfThePriceWouldBankruptTheOtherSide() {
        launch(exchange, "ETH", "10", DELEVERAGING);
        exchange.give("ann/2", "usdt", "102");
        exchange.open("ann/2", "ben/1", "10", "100", "100");
        exchange.give("dan/2", "usdt", "2000");
        exchange.open("dan/2", "ben/1", "10", "1000", "100");
        exchange.mark("80");
        // The shorts change hands, and their new holder is bankrupt at 88.
        exchange.limit("ben/1 buy 20 @ 80", "reduce_only: true");
        exchange.limit("cat/1 sell 20 @ 80", "margin: 160");
        exchange.update(AUTOMATIC);
        assertThat(exchange.nextBlock()).hasSize(2);

        assertThat(exchange.nextBlock()).as("the settlement").contains("ann/2 sell 10 @ 80");
        assertThat(exchange.events("position_deleveraged")).isEmpty();
        assertThat(exchange.marketField("status")).isEqualTo("paused");
    }

    @ParameterizedTest
    @ValueSource(strings = {"limit", "market"})
    void aRescueMakesASoundPoolPayItsLossSoThatAWinnerCanClose(String kind) {
        launch(exchange, "ETH", "10", CROSS);
        makeCross(exchange, "ann/2", "1000");
        exchange.open("ann/2", "ben/1", "10", "100", "100");
        exchange.mark("70");
        exchange.rest("cat/1 sell 10 @ 70", "margin: 70");
        String order = "ben/1 buy 10 @ 70";
        assertThat(exchange.market(order, "reduce_only: true, type: 'atomic'"))
                .isEqualTo("insufficient_market_balance");

        assertThat(
                        kind.equals("limit")
                                ? exchange.limit(order, "reduce_only: true")
                                : exchange.market(order, "reduce_only: true"))
                .isEqualTo("ok");
        assertThat(exchange.nextBlock()).containsExactly("ben/1 buy 10 @ 70", "cat/1 sell 10 @ 70");
        assertThat(exchange.position("ann/2", "margin")).isEqualTo("300");
        assertThat(exchange.available("ann/2")).isEqualTo("698");
        assertThat(exchange.marketField("status")).isEqualTo("active");
    }

    @Test
    void aRescueDeleveragesTheBankruptAndTheRoundIsDecidedAgain() {
        launch(exchange, "ETH", "10", DELEVERAGING);
        exchange.give("ann/2", "usdt", "102");
        exchange.open("ann/2", "ben/1", "10", "100", "100");
        exchange.mark("70");
        exchange.limit("cat/1 sell 10 @ 70", "margin: 70, cid: 'ask'");
        exchange.limit("ben/1 buy 10 @ 70", "reduce_only: true, cid: 'close'");

        assertThat(exchange.nextBlock()).containsExactly("ann/2 sell 10 @ 89", "ben/1 buy 10 @ 89");
        assertThat(exchange.cids("ben/1")).isEmpty();
        assertThat(exchange.cids("cat/1")).containsExactly("ask");
        assertThat(exchange.marketField("status")).isEqualTo("active");
    }

    @Test
    void aSentLiquidationIsTriedAgainAfterARescue() {
        launch(exchange, "ETH", "10", CROSS);
        makeCross(exchange, "ann/2", "1000");
        exchange.open("ann/2", "ben/1", "10", "100", "100");
        exchange.open("dan/1", "ben/1", "10", "320", "100");
        exchange.mark("70");
        exchange.rest("cat/1 sell 8 @ 71", "margin: 57");
        exchange.market("ben/1 buy 8 @ 71", "reduce_only: true, type: 'atomic'");
        exchange.rest("ben/1 buy 12 @ 70", "reduce_only: true");

        assertThat(TestExchange.trades(
                        exchange.accept("liquidate_position", "sender: 'cat', subaccount: 'dan/1', market: 'ETH'")))
                .containsExactly("dan/1 sell 10 @ 70", "ben/1 buy 10 @ 70");
        assertThat(exchange.position("ann/2", "margin")).isEqualTo("300");
        assertThat(exchange.marketField("status")).isEqualTo("active");
    }

    @Test
    void aRescueThatCancelsAPoolsOrdersHasItsOtherMarketsMatchedAgain() {
        launch(exchange, "ETH", "10", CROSS, DELEVERAGING);
        launch(exchange, "SOL", "1000", CROSS);
        makeCross(exchange, "ann/2", "300");
        exchange.open("ann/2", "ben/1", "1", "10", "100");
        exchange.rest("ann/2 sell 1 @ 300", "reduce_only: true");
        exchange.rest("cat/1 sell 1 @ 301", "margin: 100");
        exchange.in("ETH", "derivative").open("ann/2", "ben/1", "10", "100", "100");
        exchange.mark("40");
        exchange.rest("cat/1 sell 10 @ 40", "margin: 40");
        exchange.market("ben/1 buy 10 @ 40", "reduce_only: true");
        exchange.in("SOL", "derivative").market("dan/1 buy 1 @ 301", "margin: 400");

        assertThat(exchange.nextBlock()).contains("dan/1 buy 1 @ 301", "cat/1 sell 1 @ 301");
        assertThat(exchange.events("position_deleveraged", "subaccount", "market"))
                .containsExactly("ann/2 ETH", "ben/1 ETH");
    }

    /** A long of 10 at 100 with margin 100 and nothing available, a fund of 10, and shorts of 6 at 102 and 8 at 100. */
    private void openExample(String... settings) {
        launch(exchange, "ETH", "10", settings);
        exchange.give("ann/2", "usdt", "102");
        exchange.limit("ann/2 buy 10 @ 100", "margin: 100");
        exchange.limit("cat/1 sell 8 @ 100", "margin: 800");
        exchange.give("dan/2", "usdt", "1000");
        exchange.limit("dan/2 sell 2 @ 100", "margin: 200");
        exchange.nextBlock();
        exchange.limit("ben/1 sell 6 @ 102", "margin: 600");
        exchange.limit("dan/2 buy 2 @ 102", "reduce_only: true");
        exchange.limit("dan/1 buy 4 @ 102", "margin: 408");
        exchange.nextBlock();
    }
}
