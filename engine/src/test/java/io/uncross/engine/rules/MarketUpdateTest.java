package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The updates of one block add up, and a tick can always be changed. */
class MarketUpdateTest {
    private static final String FINEST_TICK = "min_price_tick_size: '0.000000000000001'";

    @ParameterizedTest
    @CsvSource({"1, spot, active", "1, derivative, active", "2, spot, paused", "2, derivative, paused"})
    void aPauseAndThenAnotherUpdate(int rules, String family, String status) {
        TestExchange exchange = TestExchange.underRules(rules);
        assertThat((family.equals("spot") ? exchange.spot() : exchange.perpetual()).update("status: 'paused'"))
                .isEqualTo("ok");
        assertThat(exchange.update("min_notional: 5")).isEqualTo("ok");
        exchange.nextBlock();

        assertThat(exchange.marketField("status")).isEqualTo(status);
        assertThat(exchange.marketField("min_notional")).isEqualTo("5");
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, invalid_margin_ratios"})
    void marginRatiosAreCheckedAgainstTheEarlierUpdate(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();

        assertThat(exchange.update("initial_margin_ratio: 0.045")).isEqualTo("ok");
        assertThat(exchange.update("maintenance_margin_ratio: 0.048")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"1, 100", "2, 150"})
    void twoUpdatesOfABinaryOption(int rules, long expiry) {
        TestExchange exchange = TestExchange.underRules(rules).binaryOption();
        exchange.accept("admin_update_binary_options_market", "market: 'RAIN', expiry: " + (TestExchange.START + 150));
        exchange.accept(
                "admin_update_binary_options_market", "market: 'RAIN', settlement_time: " + (TestExchange.START + 300));
        exchange.nextBlock();

        assertThat(exchange.marketField("expiry")).isEqualTo(Long.toString(TestExchange.START + expiry));
        assertThat(exchange.marketField("settlement_time")).isEqualTo(Long.toString(TestExchange.START + 300));
    }

    @ParameterizedTest
    @CsvSource({"1, ok, -3.8", "2, invalid_fee_rates, 1"})
    void aRebateAndThenADiscount(int rules, String outcome, String feePool) {
        TestExchange exchange = TestExchange.underRules(rules);
        assertThat(Abuses.askForARebateAndADiscount(exchange)).isEqualTo(outcome);
        exchange.nextBlock();
        Abuses.tradeWithOneself(exchange);

        assertThat(exchange.state("pools", "fees", "usdt")).isEqualTo(feePool);
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, invalid_fee_rates"})
    void aRebateAndThenALowerTakerRate(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules).spot();

        assertThat(exchange.update("maker_fee_rate: -0.001")).isEqualTo("ok");
        assertThat(exchange.update("taker_fee_rate: 0.001")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"1, invalid_price, 1", "2, ok, 0"})
    void aCoarserTickForAPairThatWasListedOnTheFinest(int rules, String outcome, int ordersKept) {
        TestExchange exchange = TestExchange.underRules(rules).spot(FINEST_TICK);
        exchange.rest("ben/1 buy 1 @ 1", "cid: 'old'");
        assertThat(exchange.update("min_price_tick_size: 0.01")).isEqualTo("ok");
        exchange.restart(1);

        assertThat(exchange.cids("ben/1")).hasSize(ordersKept);
        assertThat(exchange.limit("ann/1 buy 1 @ 2000")).isEqualTo(outcome);
        exchange.nextBlock();
    }

    @ParameterizedTest
    @CsvSource({"1, invalid_tick_size, 0.01", "2, ok, 0.000000000000001"})
    void aTickThatIsFinerThanTheScale(int rules, String outcome, String tick) {
        TestExchange exchange = TestExchange.underRules(rules).spot();

        assertThat(exchange.update(FINEST_TICK)).isEqualTo(outcome);
        exchange.nextBlock();
        assertThat(exchange.marketField("min_price_tick_size")).isEqualTo(tick);
    }

    @Test
    void aNewScaleCancelsOrdersAtEveryStageAndTradingGoesOnInTheSameBlock() {
        TestExchange exchange = new TestExchange().perpetual("min_price_tick_size: '0.00000000001'");
        exchange.rest("ann/1 sell 1 @ 101", "margin: 50, cid: 'resting'");
        exchange.limit("ann/1 buy 1 @ 99", "margin: 50, cid: 'new'");
        exchange.market("ben/1 buy 1 @ 101", "margin: 50, cid: 'market'");
        exchange.limit("cat/1 buy 1 @ 120", "margin: 50, type: 'stop', trigger_price: 110, cid: 'stop'");
        assertThat(exchange.update("min_price_tick_size: 0.01")).isEqualTo("ok");

        assertThat(exchange.events("order_cancelled", "cid"))
                .containsExactlyInAnyOrder("resting", "new", "market", "stop");
        exchange.open("ann/1", "ben/1", "1", "50", "50");
        exchange.restart(1);
        assertThat(exchange.mark("9000")).isEqualTo("ok");
        assertThat(exchange.marketField("mark_price")).isEqualTo("9000");
        assertThat(exchange.position("ann/1", "entry_price")).isEqualTo("100");
        exchange.nextBlock();
    }

    @Test
    void aDerivativeWithAPositionKeepsItsScale() {
        TestExchange exchange = new TestExchange().perpetual();
        exchange.open("ann/1", "ben/1", "1", "50", "50");
        exchange.rest("cat/1 buy 1 @ 99", "margin: 50, cid: 'kept'");

        assertThat(exchange.update("min_price_tick_size: '0.00000000001'")).isEqualTo("invalid_tick_size");
        assertThat(exchange.update("min_price_tick_size: 0.1")).isEqualTo("ok");
        exchange.nextBlock();
        assertThat(exchange.cids("cat/1")).containsExactly("kept");
    }

    @Test
    void aSubmittedProposalChangesNoScaleUntilItIsApproved() {
        TestExchange exchange = new TestExchange().spot(FINEST_TICK);
        exchange.rest("ben/1 buy 1 @ 1", "cid: 'old'");
        exchange.accept(
                "submit_proposal",
                "sender: 'ann', proposal: {op: 'update_spot_market', market: 'ETH/USDT', min_price_tick_size: 0.01}");
        exchange.nextBlock();
        assertThat(exchange.cids("ben/1")).containsExactly("old");

        exchange.accept("approve_proposal", "proposal_id: 1");
        assertThat(exchange.cids("ben/1")).isEmpty();
    }
}
