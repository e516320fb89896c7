package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.PERP;
import static io.uncross.engine.rules.TestExchange.SPOT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MassCancelTest {
    private final TestExchange exchange = new TestExchange().spot().perpetual();

    /** The perpetual is the later market but has the earlier orders, and the subaccounts take turns. */
    @BeforeEach
    void placeOrdersOfEveryStage() {
        exchange.give("ann/2", "usdt", "1000");
        exchange.rest("ann/2 buy 1 @ 90", "margin: 50, cid: 'p1'");
        exchange.limit("ann/1 sell 1 @ 110", "margin: 50, cid: 'p2'");
        exchange.limit("ann/2 buy 1 @ 120", "margin: 50, cid: 'p3', type: 'stop', trigger_price: 120");
        exchange.in(SPOT, "spot");
        exchange.rest("ben/1 sell 5 @ 100", "cid: 'b1'");
        exchange.limit("ann/2 buy 1 @ 90", "cid: 's1'");
        exchange.rest("ann/1 sell 1 @ 110", "cid: 's2'");
        exchange.market("ann/1 buy 1 @ 100", "cid: 'waiting'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sender: 'ann'                                    | s1 s2 p1 p2 p3
            sender: 'ann', account: 'ann', side: 'buy'       | s1 p1 p3
            sender: 'ann', market: 'ETH/USDT'                | s1 s2
            subaccount: 'ann/2', market: 'PERP'              | p1 p3
            subaccount: 'ann/2', side: 'sell'                | ""
            subaccount: 'ann/7'                              | ""
            account: 'ben'                                   | b1
            market: 'ETH/USDT'                               | b1 s1 s2
            market: 'ETH/USDT', side: 'sell'                 | b1 s2
            sender: 'operator', subaccount: 'ann/1'          | s2 p2
            sender: 'operator', account: 'ben', subaccount: 'ann/1' | ""
            """)
    void itCancelsWhatFitsAllItsFieldsByMarketAndThenById(String fields, String cids) {
        int count =
                exchange.accept("mass_cancel", fields).get("cancelled_count").asInt();

        List<String> cancelled = exchange.events("order_cancelled", "cid");
        assertThat(String.join(" ", cancelled)).isEqualTo(cids);
        assertThat(cancelled).hasSize(count);
        assertThat(exchange.cids("ann/1")).contains("waiting");
        exchange.nextBlock();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            account: 'nobody', side: 'up'                  | unknown_account
            sender: 'ann', subaccount: 'nobody/1'          | unknown_account
            sender: 'ann', account: 'ben', side: 'up'      | invalid_command
            side: 'buy'                                    | invalid_command
            sender: 'ann', account: 'ben', market: 'NONE'  | unauthorized
            sender: 'ann', subaccount: 'ben/1'             | unauthorized
            sender: 'ann', market: 'NONE'                  | unknown_market
            """)
    void itChecksItsFormThenItsSenderThenItsMarket(String fields, String error) {
        assertThat(exchange.outcome("mass_cancel", fields)).isEqualTo(error);
        assertThat(exchange.events("order_cancelled", "cid")).isEmpty();
    }

    @Test
    void itWorksBetweenBlocksInAPausedMarketWhileTradingIsOff() {
        exchange.in(PERP, "derivative").update("status: 'paused'");
        exchange.accept("set_params", "derivatives_exchange_enabled: false");
        exchange.accept("end_block");

        assertThat(exchange.accept("mass_cancel", "market: 'PERP'")
                        .get("cancelled_count")
                        .asInt())
                .isEqualTo(3);
        assertThat(exchange.events("order_cancelled", "reason")).containsOnly("requested");
        assertThat(exchange.events("book_level", "market", "quantity")).endsWith("PERP 0", "PERP 0");
    }

    @Test
    void cancelAllOrdersSaysHowManyItCancelled() {
        for (int expected : List.of(5, 0)) {
            assertThat(exchange.accept("cancel_all_orders", "sender: 'ann'")
                            .get("cancelled_count")
                            .asInt())
                    .isEqualTo(expected);
        }
    }

    @Test
    void itFindsTheNewOrdersOfASubaccountThatItHasFoundEmpty() {
        exchange.accept("mass_cancel", "subaccount: 'ann/2'");
        assertThat(exchange.accept("mass_cancel", "subaccount: 'ann/2'")
                        .get("cancelled_count")
                        .asInt())
                .isZero();

        exchange.limit("ann/2 buy 1 @ 90", "cid: 'again'");

        assertThat(exchange.accept("mass_cancel", "subaccount: 'ann/2'")
                        .get("cancelled_count")
                        .asInt())
                .isOne();
        assertThat(exchange.cids("ann/2")).isEmpty();
    }
}
