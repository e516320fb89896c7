package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The spot rules that no recording shows. */
class SpotRulesTest {
    private final TestExchange exchange = new TestExchange().spot();

    @Test
    void ordersAtOnePriceFillByArrival() {
        exchange.limit("cat/1 sell 1 @ 100");
        exchange.limit("ann/1 sell 1 @ 100");
        exchange.nextBlock();
        exchange.limit("dan/1 sell 1 @ 100");
        exchange.limit("ben/1 buy 2.5 @ 100");

        assertThat(exchange.nextBlock())
                .containsExactly(
                        "ben/1 buy 2.5 @ 100", "cat/1 sell 1 @ 100", "ann/1 sell 1 @ 100", "dan/1 sell 0.5 @ 100");
    }

    @Test
    void aPostOnlyOrderIsAheadOfAnEarlierNewOrderAtItsPrice() {
        exchange.limit("ann/1 sell 1 @ 100");
        exchange.limit("cat/1 sell 1 @ 100", "type: 'post_only'");
        exchange.limit("ben/1 buy 1 @ 100");

        assertThat(exchange.nextBlock()).containsExactly("ben/1 buy 1 @ 100", "cat/1 sell 1 @ 100");
    }

    @Test
    void marketOrdersWithOneWorstPriceFillByArrivalAndOneThatGetsNothingIsNoTrade() {
        exchange.limit("ann/1 sell 1 @ 100", "type: 'post_only'");
        exchange.market("dan/1 buy 1 @ 101");
        exchange.market("ben/1 buy 1 @ 101");

        assertThat(exchange.nextBlock()).containsExactly("dan/1 buy 1 @ 100", "ann/1 sell 1 @ 100");
        assertThat(exchange.available("ben/1")).isEqualTo("100000");
    }

    @Test
    void underRules1TheSwitchStopsOrdersAndCancelsButNotMoneyOrTheBlocksMatching() {
        TestExchange exchange = TestExchange.underRules(1).spot();
        exchange.limit("ann/1 sell 2 @ 100", "cid: 'a'");
        exchange.limit("ben/1 buy 1 @ 100");
        exchange.accept("set_params", "spot_exchange_enabled: false");

        assertThat(exchange.limit("ben/1 buy 1 @ 100")).isEqualTo("exchange_disabled");
        assertThat(exchange.market("ben/1 buy 1 @ 100")).isEqualTo("exchange_disabled");
        assertThat(exchange.cancel("ann/1", "a")).isEqualTo("exchange_disabled");
        exchange.accept("batch_update_orders", "subaccount: 'ann/1', spot_markets_to_cancel_all: ['ETH/USDT']");
        exchange.accept("withdraw", "subaccount: 'ben/1', denom: 'usdt', amount: 1");
        assertThat(exchange.nextBlock()).hasSize(2);

        exchange.accept("enable_exchange", "exchange: 'spot'");
        assertThat(exchange.cancel("ann/1", "a")).isEqualTo("ok");
    }

    @Test
    void aTickerIsTakenOnceAndAQuantityTickIsNoFinerThanTheBaseUnit() {
        String launch = "base_denom: 'inj', quote_denom: 'usdt', min_price_tick_size: 0.01";

        assertThat(exchange.outcome("launch_spot_market", launch, "ticker: 'ETH/USDT', min_quantity_tick_size: 1"))
                .isEqualTo("market_exists");
        assertThat(exchange.outcome("launch_spot_market", launch, "ticker: 'INJ', min_quantity_tick_size: 1e-9"))
                .isEqualTo("invalid_tick_size");
        assertThat(exchange.outcome("update_spot_market", "market: 'ETH/USDT', min_quantity_tick_size: 1e-9"))
                .isEqualTo("invalid_tick_size");
    }

    @Test
    void aCancelLooksAtTheMarketBeforeTheCid() {
        assertThat(exchange.cancel("ann/1", "free")).isEqualTo("unknown_order");
        assertThat(exchange.in("NONE", "spot").cancel("ann/1", "free")).isEqualTo("unknown_market");
    }

    @Test
    void anOrderIdOfAnotherSubaccountCancelsNothing() {
        String id = exchange.accept(
                        "create_spot_limit_order",
                        "subaccount: 'ann/1', market: 'ETH/USDT', side: 'buy', price: 1, quantity: 1")
                .get("order_id")
                .asText();

        assertThat(exchange.outcome("cancel_spot_order", "subaccount: 'ben/1', market: 'ETH/USDT', order_id: " + id))
                .isEqualTo("unknown_order");
        assertThat(exchange.outcome("cancel_spot_order", "subaccount: 'ann/1', market: 'ETH/USDT', order_id: " + id))
                .isEqualTo("ok");
    }

    @Test
    void anExpiryCancelsOnlyTheOrderThatAskedForIt() {
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'a', expiration_block: 2");
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'b', expiration_block: 2");
        exchange.cancel("ann/1", "a");
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'a'");
        exchange.nextBlock();

        assertThat(exchange.cids("ann/1")).containsExactly("a");
    }

    @Test
    void anyoneMaySendAnAtomicOrderAndItsTradeShowsTheTradersWholeFee() {
        exchange.limit("ann/1 sell 1 @ 100", "type: 'post_only'");

        assertThat(exchange.market("ben/1 buy 1 @ 100", "type: 'atomic'")).isEqualTo("ok");
        assertThat(exchange.events("fill", "subaccount", "fee", "recipient_fee"))
                .containsExactly("ben/1 0.5 0.2", "ann/1 0.1 0.04");
    }

    @Test
    void anAtomicSellNeverPaysMoreFeeThanItsProceeds() {
        TestExchange dear = new TestExchange().spot("taker_fee_rate: 0.5");
        dear.give("eve/1", "eth", "1");
        dear.limit("ann/1 buy 1 @ 100", "type: 'post_only'");

        assertThat(dear.market("eve/1 sell 1 @ 100", "type: 'atomic'")).isEqualTo("ok");
        assertThat(dear.available("eve/1")).isEqualTo("0");
    }

    @Test
    void thePayerIsRoundedUpTheReceiverDownAndThePoolKeepsTheDust() {
        TestExchange cents = new TestExchange(2).spot();
        cents.limit("ann/1 buy 0.333 @ 100.01");
        cents.limit("ben/1 sell 0.333 @ 100.01");
        cents.nextBlock();

        // The notional is 33.30333, each fee 0.06660666, and each recipient's share 0.026642664.
        assertThat(cents.total("ann/1")).isEqualTo("99966.63");
        assertThat(cents.total("ben/1")).isEqualTo("100033.23");
        assertThat(cents.total("ann/0")).isEqualTo("0.02");
        assertThat(cents.state("pools", "fees", "usdt")).isEqualTo("0.1");
    }

    @Test
    void manySmallFillsNeverCostABuyerMoreThanWasHeld() {
        TestExchange cents = new TestExchange(2).spot();
        cents.give("eve/1", "usdt", "0.11");
        assertThat(cents.limit("eve/1 buy 0.02 @ 5.01", "type: 'post_only'")).isEqualTo("ok");
        for (int i = 0; i < 20; i++) {
            cents.market("ben/1 sell 0.001 @ 5");
            assertThat(cents.nextBlock()).hasSize(2);
            assertThat(cents.available("eve/1")).doesNotStartWith("-");
        }
        assertThat(cents.state("balances", "eve/1", "eth", "total")).isEqualTo("0.02");
        assertThat(cents.state("pools", "fees", "usdt")).isEqualTo("0.11");
    }

    @Test
    void aMeanPriceThatHasNoEndStillCostsExactlyWhatTheRestingOrdersAsk() {
        exchange.limit("ann/1 sell 1 @ 100", "type: 'post_only'");
        exchange.limit("ann/1 sell 2 @ 101", "type: 'post_only'");
        exchange.market("ben/1 buy 3 @ 101");
        exchange.nextBlock();

        assertThat(exchange.total("ben/1")).isEqualTo("99697.396");
    }

    @Test
    void aFinerTickSortsNewPricesBetweenTheOldOnes() {
        exchange.limit("ann/1 sell 1 @ 100.01");
        exchange.limit("ann/1 sell 1 @ 100");
        exchange.accept("update_spot_market", "market: 'ETH/USDT', min_price_tick_size: 0.000001");
        exchange.nextBlock();
        exchange.limit("cat/1 sell 1 @ 100.000001", "type: 'post_only'");
        exchange.market("ben/1 buy 3 @ 101");

        assertThat(exchange.nextBlock())
                .endsWith("ann/1 sell 1 @ 100", "cat/1 sell 1 @ 100.000001", "ann/1 sell 1 @ 100.01");
    }

    @Test
    void thePublicSeesNoOrderBeforeItsBlockEndsAndEachLevelOnce() {
        exchange.limit("ann/1 buy 1 @ 99", "cid: 'a'");
        exchange.nextBlock();
        exchange.cancel("ann/1", "a");
        exchange.limit("ben/1 buy 2 @ 99", "type: 'post_only'");
        exchange.limit("ben/1 buy 3 @ 98", "type: 'post_only', cid: 'b'");
        exchange.cancel("ben/1", "b");

        assertThat(exchange.accept("show_book", "market: 'ETH/USDT'").toString())
                .contains("\"price\":\"99\",\"quantity\":\"1\"")
                .doesNotContain("\"98\"");
        exchange.nextBlock();
        assertThat(exchange.events("book_level", "price", "quantity")).containsExactly("99 1", "99 2");
    }

    @Test
    void marketsAreMatchedInLaunchOrder() {
        for (String base : List.of("inj", "eth")) {
            exchange.accept(
                    "launch_spot_market",
                    "ticker: 'X" + base + "', base_denom: 'usdt', quote_denom: '" + base
                            + "', min_price_tick_size: 1, min_quantity_tick_size: 1");
        }
        for (String ticker : List.of("Xeth", TestExchange.SPOT, "Xinj")) {
            exchange.in(ticker, "spot").limit("ann/1 buy 1 @ 1");
            exchange.limit("ben/1 sell 1 @ 1");
        }
        exchange.nextBlock();

        assertThat(exchange.events("trade", "market")).containsExactly(TestExchange.SPOT, "Xinj", "Xeth");
    }

    @Test
    void aRefusalNamesTheFieldTheValueAndTheRule() {
        JsonNode refusal = exchange.send(
                "create_spot_limit_order",
                "subaccount: 'ann/1', market: 'ETH/USDT', side: 'buy', price: '100.005', quantity: 1");

        assertThat(refusal.get("message").asText())
                .contains("price", "100.005", "multiple of the market's tick", "0.01");
    }
}
