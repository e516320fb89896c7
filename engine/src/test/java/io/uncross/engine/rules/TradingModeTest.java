package io.uncross.engine.rules;

import static io.uncross.engine.rules.TestExchange.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradingModeTest {
    private final TestExchange exchange = new TestExchange().spot();
    private String market = TestExchange.SPOT;

    @Test
    void aCallEndsInOneAuctionThatIgnoresTheOldBooksPrice() {
        exchange.rest("dan/1 buy 1 @ 99");
        exchange.rest("cat/1 sell 1 @ 101");
        call(2);
        exchange.limit("ann/1 buy 3 @ 110", "cid: 'a'");
        exchange.restart(1);
        exchange.limit("ben/1 sell 2 @ 106");

        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.state("orders", "ann/1", "a", "stage")).isEqualTo("new");
        assertThat(exchange.state("orders", "ann/1", "a", "hold")).isEqualTo("330.66");
        assertThat(exchange.events("book_level", "price")).containsExactly("99", "101");
        assertThat(exchange.marketField("trading_mode")).isEqualTo("call");
        assertThat(exchange.marketField("until")).isEqualTo(Long.toString(START + 2));

        assertThat(exchange.nextBlock())
                .containsExactly("ann/1 buy 3 @ 108", "cat/1 sell 1 @ 108", "ben/1 sell 2 @ 108");
        assertThat(exchange.stateAt("markets", market).fieldNames())
                .toIterable()
                .doesNotContain("trading_mode", "until");
    }

    @ParameterizedTest
    @CsvSource({
        "open, limit ioc post_only market stop, rests stop new ioc market",
        "call, limit post_only, rests stop new",
        "post_only, post_only, rests stop",
        "cancel_only, '', rests stop",
        "halted, '', stop"
    })
    void eachModeTakesItsOrdersAndCancelsTheOthers(String mode, String takes, String keeps) {
        perpetual();
        String stop = "type: 'stop', trigger_price: 120";
        exchange.rest("ann/1 sell 1 @ 100", "margin: 50, cid: 'rests'");
        exchange.limit("ann/1 buy 1 @ 120", "margin: 50, cid: 'stop'", stop);
        exchange.limit("ann/1 buy 1 @ 90", "margin: 50, cid: 'new'");
        exchange.limit("ann/1 buy 1 @ 90", "margin: 50, cid: 'ioc', time_in_force: 'ioc'");
        exchange.market("ann/1 buy 1 @ 100", "margin: 50, cid: 'market'");

        exchange.accept(
                "set_trading_mode",
                "market: 'PERP', mode: '" + mode + (mode.equals("call") ? "', until: " + START : "'"));

        assertThat(exchange.cids("ann/1")).containsExactlyInAnyOrder(keeps.split(" ", -1));
        assertThat(exchange.events("order_cancelled", "reason")).allMatch("restricted"::equals);
        Map.of(
                        "limit", exchange.limit("ben/1 buy 1 @ 90", "margin: 50"),
                        "ioc", exchange.limit("ben/1 buy 1 @ 90", "margin: 50, time_in_force: 'ioc'"),
                        "post_only", exchange.limit("ben/1 buy 1 @ 90", "margin: 50, type: 'post_only'"),
                        "market", exchange.market("ben/1 buy 1 @ 100", "margin: 50"),
                        "stop", exchange.limit("ben/1 buy 1 @ 120", "margin: 50", stop))
                .forEach((kind, outcome) ->
                        assertThat(outcome).as(kind).isEqualTo(takes.contains(kind) ? "ok" : "market_restricted"));
        exchange.restart(1);
    }

    @Test
    void openDuringACallOnlyEndsItWithThisBlocksAuction() {
        exchange.rest("cat/1 sell 1 @ 101");
        call(1000);
        exchange.limit("ann/1 buy 1 @ 111");
        exchange.nextBlock();

        assertThat(set("open")).isEqualTo("ok");
        assertThat(exchange.marketField("until")).isEqualTo(Long.toString(START + 1));
        assertThat(exchange.market("ben/1 buy 1 @ 101", "type: 'atomic'")).isEqualTo("market_restricted");
        assertThat(exchange.nextBlock()).containsExactly("ann/1 buy 1 @ 106", "cat/1 sell 1 @ 106");
    }

    @Test
    void theOrdersOfACallKeepTheirTurnAndCanBeReplacedReducedAndCancelled() {
        call(2);
        for (String account : List.of("ann", "ben", "cat", "dan")) {
            exchange.limit(account + "/1 buy 2 @ 100", "cid: 'a'");
        }
        exchange.restart(1);
        exchange.accept("replace_order", "subaccount: 'ann/1', market: 'ETH/USDT', cid: 'a', price: 100");
        exchange.accept("reduce_order", "subaccount: 'ben/1', market: 'ETH/USDT', cid: 'a', quantity: 1");
        exchange.cancel("dan/1", "a");
        exchange.limit("dan/1 sell 4 @ 100");
        exchange.restart(1);

        assertThat(exchange.nextBlock())
                .containsExactly("ben/1 buy 1 @ 100", "cat/1 buy 2 @ 100", "ann/1 buy 1 @ 100", "dan/1 sell 4 @ 100");
    }

    @Test
    void aCallWaitsForItsMarketToBeActive() {
        call(1);
        exchange.limit("ann/1 buy 1 @ 100");
        exchange.limit("ben/1 sell 1 @ 100");
        exchange.update("status: 'paused'");
        exchange.nextBlock();
        exchange.update("status: 'active'");

        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.nextBlock()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "taker_fee_rate: 0.003 | fee_change",
                "status: 'demolished' | market_closed",
                "maker_fee_rate: 0.0015 | \"\""
            })
    void anUpdateCancelsTheOrdersOfACallIfItClosesTheMarketOrChangesTheirRate(String update, String reason) {
        call(10);
        exchange.limit("ann/1 buy 1 @ 100");
        exchange.update(update);
        perpetual();
        call(10);
        exchange.limit("ann/1 buy 1 @ 100", "margin: 50");
        exchange.update(update);
        exchange.nextBlock();

        assertThat(exchange.events("order_cancelled", "reason"))
                .isEqualTo(reason.isEmpty() ? List.of() : List.of(reason, reason));
    }

    @Test
    void aDerivativeReopensNearItsMarkBeforeAnyTriggerOrLiquidation() {
        perpetual();
        exchange.open("ann/1", "ben/1", "1", "5", "50");
        exchange.rest("cat/1 buy 1 @ 99", "margin: 50");
        exchange.limit("dan/1 sell 1 @ 98", "margin: 50, type: 'stop', trigger_price: 98.5, cid: 'stop'");
        call(1);
        exchange.mark("98");
        exchange.limit("ben/1 sell 1 @ 95", "margin: 50");

        assertThat(exchange.liquidate("cat", "ann/1")).isEqualTo("market_restricted");
        assertThat(exchange.liquidate("cat", "dan/1")).isEqualTo("market_restricted");
        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.nextBlock()).containsExactly("cat/1 buy 1 @ 98", "ben/1 sell 1 @ 98");
        assertThat(exchange.state("orders", "dan/1", "stop", "stage")).isEqualTo("conditional");
        exchange.nextBlock();
        assertThat(exchange.state("orders", "dan/1", "stop", "stage")).isEqualTo("resting");
    }

    @Test
    void theCommandChecksItsFormThenItsSenderThenItsMarket() {
        String stranger = "sender: 'ann', market: 'NONE'";

        assertThat(List.of(
                        exchange.outcome("set_trading_mode", stranger, "mode: 'closed'"),
                        exchange.outcome("set_trading_mode", stranger),
                        exchange.outcome("set_trading_mode", stranger, "mode: 'call'"),
                        exchange.outcome("set_trading_mode", stranger, "mode: 'halted', until: " + START)))
                .containsOnly("invalid_command");
        assertThat(exchange.outcome("set_trading_mode", stranger, "mode: 'halted'"))
                .isEqualTo("unauthorized");
        assertThat(exchange.outcome("set_trading_mode", "market: 'NONE', mode: 'halted'"))
                .isEqualTo("unknown_market");
        assertThat(exchange.outcome("set_trading_mode", "market: 'ETH/USDT', mode: 'call', until: " + (START - 1)))
                .isEqualTo("invalid_expiry");
        assertThat(exchange.outcome(
                        "set_trading_mode", "market: 'ETH/USDT', mode: 'call', until: '+10000-01-01T00:00:00Z'"))
                .isEqualTo("invalid_expiry");
        exchange.accept("end_block");
        assertThat(set("halted")).isEqualTo("invalid_command");
    }

    private void perpetual() {
        exchange.perpetual();
        market = TestExchange.PERP;
    }

    private void call(long seconds) {
        exchange.accept(
                "set_trading_mode",
                "market: '" + market + "', mode: 'call'",
                "until: " + (Long.parseLong(exchange.state("block", "time")) + seconds));
    }

    private String set(String mode) {
        return exchange.outcome("set_trading_mode", "market: '" + market + "', mode: '" + mode + "'");
    }
}
