package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelfTradeTest {
    private final TestExchange exchange = new TestExchange().spot();

    @BeforeEach
    void giveAnnASecondSubaccount() {
        exchange.give("ann/2", "usdt", "10000");
        exchange.give("ann/2", "eth", "10");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "cancel_newest | allow | ann/2 buy 2 @ 100, ben/1 sell 2 @ 100 | ann/2 4",
                "cancel_oldest | allow | ann/2 buy 6 @ 102, ben/1 sell 2 @ 102, cat/1 sell 4 @ 102 | ann/1 3",
                "cancel_both | allow | ann/2 buy 2 @ 100, ben/1 sell 2 @ 100 | ann/2 4, ann/1 3",
                "allow | cancel_newest | ann/2 buy 2 @ 100, ben/1 sell 2 @ 100 | ann/2 4",
                "cancel_newest | cancel_oldest | ann/2 buy 2 @ 100, ben/1 sell 2 @ 100 | ann/2 4"
            })
    void theNewerOrdersModeDecidesUnlessItAllows(String newer, String older, String trades, String cancelled) {
        exchange.rest("ben/1 sell 2 @ 100");
        exchange.rest("ann/1 sell 3 @ 101", mode(older));
        exchange.rest("cat/1 sell 5 @ 102");
        exchange.limit("ann/2 buy 6 @ 102", mode(newer));

        assertThat(String.join(", ", exchange.nextBlock())).isEqualTo(trades);
        assertThat(String.join(", ", exchange.events("order_cancelled", "subaccount", "unfilled")))
                .isEqualTo(cancelled);
        assertThat(exchange.events("order_cancelled", "reason")).containsOnly("self_trade");
    }

    @Test
    void anAccountThatHasMatchedOnOneSideOfAnAuctionIsKeptOffTheOther() {
        for (String guarded : List.of("buy", "sell", "neither")) {
            exchange.limit("ann/1 buy 1 @ 103", mode(guarded.equals("buy") ? "cancel_oldest" : "allow"));
            exchange.limit("ben/1 buy 1 @ 102", "time_in_force: 'ioc'");
            exchange.limit("cat/1 sell 1 @ 99");
            exchange.limit("ann/2 sell 1 @ 100", mode(guarded.equals("sell") ? "cancel_oldest" : "allow"));

            assertThat(exchange.nextBlock()).as(guarded).hasSize(guarded.equals("neither") ? 4 : 2);
        }
        assertThat(exchange.events("order_cancelled", "subaccount", "reason"))
                .containsExactly("ann/2 self_trade", "ben/1 unfilled", "ann/2 self_trade", "ben/1 unfilled");
    }

    @Test
    void anAuctionThatOnlyCancelsHasNoTradeAndLeavesOrdersThatItDoesNotReach() {
        exchange.rest("ann/1 sell 1 @ 100", "cid: 'met'");
        exchange.rest("ann/1 sell 1 @ 101", "cid: 'behind'");
        exchange.limit("ann/2 buy 2 @ 101", mode("cancel_both"));

        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.events("trade", "price")).isEmpty();
        assertThat(exchange.cids("ann/1")).containsExactly("behind");
    }

    @ParameterizedTest
    @CsvSource({"spot, ''", "spot, atomic", "derivative, ''", "derivative, atomic"})
    void aMarketOrderCancelsItsOwnersOlderOrderAndGoesOn(String family, String type) {
        String backing = family.equals("spot") ? "fee_recipient: 'dan'" : "margin: 100";
        if (family.equals("derivative")) {
            exchange.perpetual();
        }
        exchange.rest("ann/1 sell 1 @ 100", backing);
        exchange.rest("ben/1 sell 1 @ 101", backing);

        assertThat(exchange.market("ann/2 buy 2 @ 101", backing, mode("cancel_oldest"), "type: '" + type + "'"))
                .isEqualTo("ok");
        exchange.nextBlock();

        assertThat(exchange.events("fill", "subaccount", "price")).containsExactly("ann/2 101", "ben/1 101");
        assertThat(exchange.events("order_cancelled", "subaccount", "reason"))
                .containsExactly("ann/1 self_trade", "ann/2 unfilled");
    }

    @Test
    void aLiquidationTradesWithAGuardedOrderOfTheSameAccount() {
        exchange.perpetual().open("ann/1", "ben/1", "1", "5", "50");
        exchange.mark("98");
        exchange.rest("ann/2 buy 1 @ 98", "margin: 50", mode("cancel_both"));

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("ok");
        assertThat(exchange.position("ann/2", "quantity")).isEqualTo("1");
    }

    private static String mode(String mode) {
        return "self_trade: '" + mode + "'";
    }
}
