package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What works while trading is switched off or a market is paused. */
class TradingSwitchTest {
    @ParameterizedTest
    @CsvSource({"1, ''", "2, unknown_market"})
    void cancellingAllInAMarketThatDoesNotExist(int rules, String errors) {
        TestExchange exchange = TestExchange.underRules(rules).spot();
        exchange.rest("ann/1 buy 1 @ 99");
        JsonNode answer = exchange.accept(
                "batch_update_orders", "subaccount: 'ann/1', spot_markets_to_cancel_all: ['ETH/USTD', 'ETH/USDT']");

        assertThat(String.join(" ", answer.findValuesAsText("error"))).isEqualTo(errors);
        assertThat(exchange.cids("ann/1")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, exchange_disabled, 2", "2, ok, 0"})
    void cancelsWhileSpotTradingIsOff(int rules, String outcome, int ordersLeft) {
        TestExchange exchange = TestExchange.underRules(rules).spot();
        exchange.rest("ann/1 buy 1 @ 99", "cid: 'a'");
        exchange.rest("ann/1 buy 1 @ 98", "cid: 'b'");
        exchange.accept("set_params", "spot_exchange_enabled: false");

        assertThat(exchange.cancel("ann/1", "a")).isEqualTo(outcome);
        exchange.accept("batch_update_orders", "subaccount: 'ann/1', spot_markets_to_cancel_all: ['ETH/USDT']");
        assertThat(exchange.cids("ann/1")).hasSize(ordersLeft);
    }

    @ParameterizedTest
    @CsvSource({"1, exchange_disabled", "2, ok"})
    void cancelsWhileDerivativeTradingIsOff(int rules, String outcome) {
        TestExchange exchange = withAStopAndTradingOff(rules);

        assertThat(exchange.cancel("ben/1", "maker")).isEqualTo(outcome);
        assertThat(exchange.cancel("ann/1", "stop")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "2, 0"})
    void aStopThatIsReachedWhileTradingIsOff(int rules, int trades) {
        TestExchange exchange = withAStopAndTradingOff(rules);
        exchange.mark("80");

        assertThat(exchange.nextBlock()).hasSize(trades);
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void theStopFiresOnceTradingIsOnAgain(boolean restarts) {
        TestExchange exchange = withAStopAndTradingOff(2);
        exchange.mark("80");
        exchange.nextBlock();
        if (restarts) {
            exchange.restart(1);
        }
        assertThat(exchange.nextBlock()).isEmpty();
        exchange.accept("set_params", "derivatives_exchange_enabled: true");

        assertThat(exchange.nextBlock()).contains("ann/1 sell 10 @ 99");
    }

    @ParameterizedTest
    @CsvSource({"1, unknown_market, ok", "2, ok, not_liquidatable"})
    void addingMarginInAPause(int rules, String outcome, String liquidation) {
        String margin = "from: 'ann/1', to: 'ann/1', market: 'PERP', amount: 200";
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.open("ann/1", "ben/1", "10", "50", "200");
        exchange.rest("ben/1 buy 10 @ 96", "reduce_only: true");
        exchange.update("status: 'paused'");
        exchange.nextBlock();
        exchange.mark("96.5");

        assertThat(exchange.outcome("increase_position_margin", margin)).isEqualTo(outcome);
        assertThat(exchange.outcome("decrease_position_margin", margin, "amount: 1"))
                .isEqualTo("unknown_market");
        exchange.update("status: 'active'");
        exchange.nextBlock();
        assertThat(exchange.liquidate("ben", "ann/1")).isEqualTo(liquidation);
    }

    private static TestExchange withAStopAndTradingOff(int rules) {
        TestExchange exchange = TestExchange.underRules(rules).perpetual();
        exchange.rest("ben/1 buy 10 @ 99", "margin: 500, cid: 'maker'");
        assertThat(exchange.market("ann/1 sell 10 @ 90", "type: 'stop', trigger_price: 95, margin: 500, cid: 'stop'"))
                .isEqualTo("ok");
        exchange.accept("set_params", "derivatives_exchange_enabled: false");
        exchange.nextBlock();
        return exchange;
    }
}
