package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Immediate-or-cancel, fill-or-kill, and expiry by time. */
class TimeInForceTest {
    private static final String IOC = "time_in_force: 'ioc'";
    private static final String FOK = "time_in_force: 'fok'";

    private final TestExchange exchange = new TestExchange().spot();

    @Test
    void aFokOrderIsAdmittedOnlyIfFirmOrdersCoverItAndThoseAhead() {
        exchange.rest("dan/1 sell 3 @ 100");
        exchange.rest("dan/1 sell 4 @ 101");
        exchange.limit("ann/1 buy 8 @ 102", FOK, "cid: 'ann'");
        exchange.limit("ben/1 buy 5 @ 101", FOK);
        exchange.limit("cat/1 buy 4 @ 101", IOC, "cid: 'cat'");

        assertThat(exchange.nextBlock())
                .containsExactly("ben/1 buy 5 @ 101", "cat/1 buy 2 @ 101", "dan/1 sell 3 @ 101", "dan/1 sell 4 @ 101");
        assertThat(cancels()).containsExactly("ann unfilled 8", "cat unfilled 2");
        assertThat(exchange.total("ben/1")).isEqualTo("99493.99");
        assertThat(exchange.available("ann/1")).isEqualTo("100000");
        assertThat(exchange.stateAt("orders")).isEmpty();
    }

    @Test
    void noFokOrderCountsOnAnother() {
        exchange.limit("ann/1 buy 1 @ 100", FOK);
        exchange.limit("ben/1 sell 1 @ 100", FOK);

        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(cancels()).hasSize(2);
    }

    @Test
    void aRestingOrderAheadOfAFokOrderCountsAgainstIt() {
        exchange.rest("dan/1 buy 2 @ 100");
        exchange.limit("ann/1 buy 2 @ 100", FOK);
        exchange.limit("cat/1 buy 1 @ 100", FOK);
        exchange.limit("ben/1 sell 3 @ 100");

        assertThat(exchange.nextBlock())
                .containsExactly("dan/1 buy 2 @ 100", "cat/1 buy 1 @ 100", "ben/1 sell 3 @ 100");
    }

    @Test
    void aWalkThatLeavesAFokOrderPartlyFilledIsThrownAwayWithItsCancels() {
        for (String margin : List.of("", "margin: 100")) {
            TestExchange exchange = margin.isEmpty() ? new TestExchange().spot() : new TestExchange().perpetual();
            String backing = margin.isEmpty() ? "fee_recipient: 'dan'" : margin;
            exchange.rest("ben/1 sell 2 @ 100", backing);
            exchange.rest("ann/1 sell 3 @ 101", backing, "cid: 'own'");
            exchange.limit("dan/1 buy 1 @ 102", backing, FOK);
            exchange.limit("ann/1 buy 3 @ 101", backing, FOK, "self_trade: 'cancel_both'");
            exchange.limit("cat/1 buy 1 @ 100", backing, IOC);

            assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 1 @ 100", "ben/1 sell 1 @ 100");
            assertThat(exchange.events("order_cancelled", "subaccount", "reason"))
                    .containsExactly("dan/1 unfilled", "ann/1 unfilled");
            assertThat(exchange.cids("ann/1")).containsExactly("own");
        }
    }

    @Test
    void aReduceOnlyFokOrderCountsAtItsResizedQuantity() {
        exchange.perpetual().open("ann/1", "ben/1", "2", "100", "100");
        exchange.rest("cat/1 buy 2 @ 100", "margin: 100");
        exchange.limit("ann/1 sell 5 @ 100", "reduce_only: true", FOK);

        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 2 @ 100", "ann/1 sell 2 @ 100");
    }

    @Test
    void untilTheAuctionAnImmediateOrderIsANewOrderLikeAnyOther() {
        exchange.limit("ann/1 buy 1 @ 100", IOC, "cid: 'a'");

        assertThat(exchange.available("ann/1")).isEqualTo("99899.8");
        assertThat(exchange.state("orders", "ann/1", "a", "time_in_force")).isEqualTo("ioc");
        assertThat(exchange.cancel("ann/1", "a")).isEqualTo("ok");
    }

    @Test
    void theFormOfTheOptionsIsCheckedAfterAllOtherForm() {
        String expiry = "expires_at: " + (START + 5);

        assertThat(List.of(
                        exchange.limit("ann/1 buy 1 @ 100", "time_in_force: 'day'"),
                        exchange.limit("ann/1 buy 1 @ 100", "self_trade: 'decrement'"),
                        exchange.limit("ann/1 buy 1 @ 100", IOC, "type: 'post_only'"),
                        exchange.limit("ann/1 buy 1 @ 100", FOK, "expiration_block: 9"),
                        exchange.limit("ann/1 buy 1 @ 100", IOC, expiry),
                        exchange.market("ann/1 buy 1 @ 100", IOC),
                        exchange.market("ann/1 buy 1 @ 100", expiry)))
                .containsOnly("invalid_command");
        assertThat(exchange.limit("ann/1 buy 1 @ 0", "time_in_force: 'day'")).isEqualTo("invalid_price");
        assertThat(exchange.limit("ann/1 buy 1 @ 100.001", "expires_at: " + START))
                .isEqualTo("invalid_expiry");
        assertThat(exchange.limit("ann/1 buy 1 @ 100", "expires_at: 0")).isEqualTo("invalid_expiry");
        assertThat(exchange.limit("ann/1 buy 1 @ 100", "expires_at: '+10000-01-01T00:00:00Z'"))
                .isEqualTo("invalid_expiry");
        assertThat(exchange.limit("ann/1 buy 1 @ 100", "expires_at: '9999-12-31T23:59:59Z'"))
                .isEqualTo("ok");
    }

    @Test
    void theOptionsAreNoPartOfTheHashAndTheStateLeavesOutTheirDefaults() {
        String order = "subaccount: 'ann/1', market: 'ETH/USDT', side: 'buy', price: 90, quantity: 1, cid: 'a'";
        TestExchange other = new TestExchange().spot();

        assertThat(exchange.accept("create_spot_limit_order", order, "time_in_force: 'gtc', self_trade: 'allow'"))
                .isEqualTo(other.accept(
                        "create_spot_limit_order", order, "self_trade: 'cancel_both', expires_at: " + (START + 1)));
        assertThat(exchange.stateAt("orders", "ann/1", "a").fieldNames())
                .toIterable()
                .doesNotContain("time_in_force", "self_trade", "expires_at");
        assertThat(other.state("orders", "ann/1", "a", "self_trade")).isEqualTo("cancel_both");
    }

    @Test
    void ordersExpireByBlockThenByTimeThenByIdAlsoAfterARestart() {
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'late', expires_at: " + (START + 9));
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'replaced', expires_at: " + (START + 5));
        exchange.rest("ann/1 buy 1 @ 91", "cid: 'early', expires_at: " + (START + 5));
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'block', expiration_block: 3, expires_at: " + (START + 9));
        exchange.limit("ann/1 buy 1 @ 90", "cid: 'stays', expires_at: " + (START + 10));
        exchange.accept("replace_order", "subaccount: 'ann/1', market: 'ETH/USDT', cid: 'replaced', price: 89");
        exchange.restart(4);
        assertThat(cancels()).isEmpty();

        exchange.nextBlock(5);

        assertThat(cancels())
                .containsExactly("block expired 1", "early expired 1", "replaced expired 1", "late expired 1");
        assertThat(exchange.state("orders", "ann/1", "stays", "expires_at")).isEqualTo(Long.toString(START + 10));
    }

    @Test
    void aConditionalOrderExpiresAndOneThatTriggersKeepsItsOptions() {
        exchange.perpetual();
        String stop = "margin: 50, type: 'stop', self_trade: 'cancel_oldest', expires_at: " + (START + 5);
        exchange.limit("ann/1 buy 1 @ 101", stop, "trigger_price: 101, cid: 'fires'");
        exchange.limit("ann/1 buy 1 @ 110", stop, "trigger_price: 110, cid: 'waits'");
        exchange.mark("101");
        exchange.restart(4);
        assertThat(exchange.state("orders", "ann/1", "fires", "stage")).isEqualTo("resting");
        assertThat(exchange.state("orders", "ann/1", "fires", "self_trade")).isEqualTo("cancel_oldest");

        exchange.nextBlock();

        assertThat(cancels()).containsExactly("waits expired 1", "fires expired 1");
    }

    @Test
    void theItemsOfEveryBatchTakeOptions() {
        exchange.perpetual();
        String spot =
                "[{market: 'ETH/USDT', side: 'buy', price: 90, quantity: 1, time_in_force: 'ioc'}, {market: 'ETH/USDT', side: 'buy', price: 90, quantity: 1}]";
        String perpetual = spot.replace("'ETH/USDT'", "'PERP', margin: 50");
        exchange.accept("batch_create_spot_limit_orders", "subaccount: 'ann/1', orders: " + spot);
        exchange.accept("batch_create_derivative_limit_orders", "subaccount: 'ann/1', orders: " + perpetual);
        exchange.accept(
                "batch_update_orders",
                "subaccount: 'ann/1', spot_orders_to_create: " + spot,
                "derivative_orders_to_create: " + perpetual);
        exchange.nextBlock();

        assertThat(exchange.events("order_cancelled", "order_id")).containsExactly("1", "5", "3", "7");
        assertThat(exchange.outcome(
                        "batch_create_spot_limit_orders", "subaccount: 'ann/1', orders: " + spot.replace("ioc", "day")))
                .isEqualTo("invalid_command");
    }

    private List<String> cancels() {
        return exchange.events("order_cancelled", "cid", "reason", "unfilled");
    }
}
