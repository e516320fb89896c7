package io.uncross.engine.rules;

import static io.uncross.engine.rules.LiquidationVenue.AUTOMATIC;
import static io.uncross.engine.rules.LiquidationVenue.CROSS;
import static io.uncross.engine.rules.LiquidationVenue.launch;
import static io.uncross.engine.rules.LiquidationVenue.makeCross;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoLiquidationTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void anIsolatedPositionIsCutToTheInitialRatioAndKeepsAllButTheFee() {
        openThinLong();
        String balance = exchange.total("ann/1");
        exchange.rest("cat/1 buy 10 @ 94", "margin: 940");
        exchange.mark("94");

        assertThat(exchange.nextBlock()).containsExactly("ann/1 sell 6.4 @ 94", "cat/1 buy 6.4 @ 94");
        assertThat(exchange.position("ann/1", "quantity")).isEqualTo("3.6");
        assertThat(exchange.position("ann/1", "margin")).isEqualTo("55.584");
        assertThat(exchange.total("ann/1")).isEqualTo(balance);
        assertThat(fund("ETH")).isEqualTo("1006.016");
        assertThat(exchange.events("position_liquidated", "subaccount", "quantity", "payout", "fee"))
                .containsExactly("ann/1 6.4 25.6 6.016");
        assertThat(exchange.events("position_liquidated", "liquidator")).containsExactly("");

        assertThat(exchange.nextBlock()).isEmpty();
    }

    @Test
    void aPoolLosesOnlyWhatItsShareOfTheLongNeeds() {
        openPool();
        exchange.rest("cat/1 buy 10 @ 79", "margin: 790");
        exchange.mark("79");
        assertThat(pool("equity")).isEqualTo("86");

        assertThat(exchange.nextBlock()).containsExactly("ann/2 sell 5.8 @ 79", "cat/1 buy 5.8 @ 79");
        assertThat(exchange.available("ann/2")).isEqualTo("27.618");
        assertThat(fund("ETH")).isEqualTo("1004.582");
        assertThat(pool("equity")).isEqualTo("81.418");
        assertThat(pool("maintenance")).isEqualTo("66.59");
        assertThat(exchange.state("positions", "ann/2", "SOL", "quantity")).isEqualTo("10");
    }

    @Test
    void aBankruptPoolGetsItsShareOfTheLossFromEachFundAndEndsAtZero() {
        openPool();
        exchange.rest("cat/1 buy 10 @ 60", "margin: 600");
        exchange.in("SOL", "derivative").rest("cat/1 sell 10 @ 100", "margin: 1000");
        exchange.mark("60");

        // The equity is -104, and the maintenance margins are 30 and 50.
        assertThat(exchange.nextBlock()).contains("ann/2 sell 10 @ 60", "ann/2 buy 10 @ 100");
        assertThat(fund("ETH")).isEqualTo("961");
        assertThat(fund("SOL")).isEqualTo("935");
        assertThat(exchange.total("ann/2")).isEqualTo("0");
    }

    @Test
    void aPoolThatItsSpotOrdersMakeSoundLosesOnlyThem() {
        openPool();
        exchange.spot().rest("ann/2 buy 1 @ 90", "cid: 'spot'");
        exchange.in("ETH", "derivative").rest("cat/1 buy 10 @ 88", "margin: 880");
        exchange.mark("88");

        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.cids("ann/2")).isEmpty();
        assertThat(pool("equity")).isEqualTo("176");
    }

    @Test
    void aPositionIsLiquidatedExactlyFromItsMaintenanceMargin() {
        launch(exchange, "ETH", "1000", AUTOMATIC);
        exchange.open("ann/1", "ben/1", "10", "145", "1000");
        exchange.rest("cat/1 buy 10 @ 90", "margin: 900");
        exchange.mark("90.00000001");
        assertThat(exchange.nextBlock()).isEmpty();

        exchange.mark("90");
        assertThat(exchange.nextBlock()).contains("ann/1 sell 5.6 @ 90");
    }

    @Test
    void itMeetsAnOrderThatHasJustComeToRestAndCancelsTheHoldersOwn() {
        openThinLong();
        exchange.rest("ann/1 sell 5 @ 120", "reduce_only: true, cid: 'own'");
        exchange.mark("94");
        exchange.limit("cat/1 buy 2 @ 93", "margin: 200");

        assertThat(exchange.nextBlock()).containsExactly("ann/1 sell 2 @ 93", "cat/1 buy 2 @ 93");
        assertThat(exchange.cids("ann/1")).isEmpty();
    }

    @Test
    void aPositionWithNoBuyerGetsOneTryASecondAndHoldsUpNoOther() {
        openThinLong();
        exchange.open("dan/1", "ben/1", "10", "105", "1000");
        exchange.accept("set_params", "max_liquidations_per_block: 1");
        exchange.mark("94");
        assertThat(exchange.nextBlock(0)).isEmpty();

        assertThat(exchange.waitingPositions()).isOne();

        exchange.rest("cat/1 buy 20 @ 94", "margin: 1880");
        assertThat(exchange.nextBlock(0)).contains("dan/1 sell 5.8 @ 94").hasSize(2);
        exchange.restart(0);
        assertThat(exchange.nextBlock(1)).isEmpty();
        assertThat(exchange.nextBlock()).contains("ann/1 sell 6.4 @ 94");
        assertThat(exchange.waitingPositions()).isZero();
    }

    @Test
    void theBudgetGoesToTheHighestBankruptcyPriceAndTiesToTheOlderAccount() {
        launch(exchange, "ETH", "1000", AUTOMATIC);
        exchange.open("dan/1", "ben/1", "10", "105", "1000");
        exchange.open("ben/1", "cat/1", "10", "1000", "1000");
        exchange.give("ann/2", "usdt", "200");
        exchange.open("ann/2", "ben/1", "10", "105", "1000");
        exchange.give("dan/2", "usdt", "200");
        exchange.open("dan/2", "ben/1", "10", "100", "1000");
        exchange.accept("set_params", "max_liquidations_per_block: 1");
        exchange.rest("cat/1 buy 30 @ 94", "margin: 2820");
        exchange.mark("94");

        assertThat(exchange.nextBlock(0)).contains("dan/2 sell 6.4 @ 94").hasSize(2);
        assertThat(exchange.nextBlock(0)).contains("ann/2 sell 5.8 @ 94").hasSize(2);
        assertThat(exchange.nextBlock(0)).contains("dan/1 sell 5.8 @ 94").hasSize(2);
    }

    @Test
    void aStalePriceLiquidatesNobodyUntilTheNextOne() {
        openThinLong("max_price_age: 5");
        exchange.mark("94");
        exchange.nextBlock(4);
        exchange.rest("cat/1 buy 10 @ 93", "margin: 940");
        exchange.update("status: 'paused'");
        exchange.accept("set_params", "derivatives_exchange_enabled: false");
        assertThat(exchange.nextBlock(1)).isEmpty();
        exchange.accept("enable_exchange", "exchange: 'derivatives'");
        exchange.update("status: 'active'");
        assertThat(exchange.nextBlock(1)).as("paused").isEmpty();
        assertThat(exchange.nextBlock(1)).as("stale").isEmpty();

        exchange.mark("94");
        assertThat(exchange.nextBlock()).contains("ann/1 sell 6.4 @ 93");
    }

    @Test
    void nobodyIsLiquidatedUntilAMarketIsOpenAgain() {
        openThinLong();
        exchange.rest("cat/1 buy 10 @ 94", "margin: 940");
        exchange.mark("94");
        exchange.accept("set_trading_mode", "market: 'ETH', mode: 'cancel_only'");
        assertThat(exchange.nextBlock()).isEmpty();

        exchange.accept("set_trading_mode", "market: 'ETH', mode: 'open'");
        assertThat(exchange.nextBlock()).contains("ann/1 sell 6.4 @ 94");
    }

    @Test
    void fundingAloneCanMakeAPositionDue() {
        openThinLong("hourly_interest_rate: 0.01, hourly_funding_rate_cap: 0.03");
        exchange.rest("cat/1 buy 10 @ 95", "margin: 950");
        exchange.mark("95");
        assertThat(exchange.nextBlock(3600)).isEmpty();

        assertThat(exchange.nextBlock()).contains("ann/1 sell 6.4 @ 95");
    }

    @Test
    void anUpdateFilesThePositionsThatAreAlreadyOpen() {
        launch(exchange, "ETH", "1000", CROSS);
        exchange.open("ann/1", "ben/1", "10", "100", "1000");
        exchange.rest("cat/1 buy 10 @ 94", "margin: 940");
        exchange.mark("94");
        exchange.update(AUTOMATIC);
        assertThat(exchange.nextBlock()).isEmpty();

        assertThat(exchange.nextBlock()).contains("ann/1 sell 6.4 @ 94");
    }

    @ParameterizedTest
    @ValueSource(strings = {"min_notional: 340", "liquidation_fee_rate: 0.1"})
    void allIsClosedIfTheRestIsTooSmallOrTheFeeTooHigh(String setting) {
        openThinLong(setting);
        exchange.rest("cat/1 buy 10 @ 94", "margin: 940");
        exchange.mark("94");

        assertThat(exchange.nextBlock()).contains("ann/1 sell 10 @ 94");
        assertThat(fund("ETH")).isEqualTo(setting.startsWith("min") ? "1009.4" : "1040");
    }

    @Test
    void aLossBeyondTheFundHaltsAMarketThatDoesNotDeleverage() {
        launch(exchange, "ETH", "10", AUTOMATIC);
        exchange.give("ann/2", "usdt", "102");
        exchange.open("ann/2", "ben/1", "10", "100", "1000");
        exchange.rest("cat/1 buy 10 @ 80", "margin: 800");
        exchange.mark("80");

        assertThat(exchange.nextBlock()).containsExactly("ann/2 sell 10 @ 80", "ben/1 buy 10 @ 80");
        assertThat(exchange.marketField("status")).isEqualTo("paused");
    }

    private void openThinLong(String... settings) {
        launch(
                exchange,
                "ETH",
                "1000",
                Stream.concat(Stream.of(AUTOMATIC), Stream.of(settings)).toArray(String[]::new));
        exchange.open("ann/1", "ben/1", "10", "100", "1000");
    }

    /** 300 stands behind a long of 10 ETH and a short of 10 SOL. Later orders are for ETH. */
    private void openPool() {
        launch(exchange, "ETH", "1000", CROSS);
        launch(exchange, "SOL", "1000", CROSS);
        makeCross(exchange, "ann/2", "300");
        exchange.open("ben/1", "ann/2", "10", "1000", "100");
        exchange.in("ETH", "derivative").open("ann/2", "ben/1", "10", "100", "1000");
    }

    private String pool(String figure) {
        return exchange.state("cross", "ann/2", "usdt", figure);
    }

    private String fund(String ticker) {
        return exchange.state("insurance", ticker, "balance");
    }
}
