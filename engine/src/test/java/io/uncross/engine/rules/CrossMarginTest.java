package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rules of cross pools that the recordings cannot show, since the reference node has other ones or none. */
class CrossMarginTest {
    private static final String RATIOS = "initial_margin_ratio: 0.1, maintenance_margin_ratio: 0.05";
    private static final String POOL = "ann/2";

    private final TestExchange exchange = new TestExchange();

    /** ann/2 is cross and has 300. ETH and SOL are at 100, and orders are for ETH. */
    @BeforeEach
    void launchTwoMarkets() {
        exchange.feed("SOL", "100");
        exchange.contract("SOL", "1000", RATIOS, "oracle_base: 'SOL'").update("cross_margin: true");
        exchange.contract("ETH", "1000", RATIOS).update("cross_margin: true");
        exchange.nextBlock();
        exchange.give(POOL, "usdt", "300");
        assertThat(mode(POOL, "cross")).isEqualTo("ok");
    }

    @Test
    void afterALossInOneMarketOnlyWhatIsFreeCanBeWithdrawn() {
        openLongAndShort();
        assertThat(exchange.available(POOL)).isEqualTo("96");
        assertThat(pool()).isEqualTo("equity 296, maintenance 100, requirement 200, free 96");
        exchange.mark("95");
        assertThat(pool()).isEqualTo("equity 246, maintenance 97.5, requirement 195, free 51");
        assertThat(withdraw("51.00000001")).isEqualTo("insufficient_margin");
        assertThat(withdraw("96.00000001")).isEqualTo("insufficient_funds");
        assertThat(withdraw("51")).isEqualTo("ok");
    }

    @Test
    void aPositionsFiguresComeFromItsPool() {
        openLongAndShort();
        // Its share is 148. The pool has 196 above its maintenance margin, and loses 9.5 of that as ETH falls by 1.
        assertThat(exchange.position(POOL, "bankruptcy_price")).isEqualTo("85.2");
        assertThat(exchange.position(POOL, "margin_ratio")).isEqualTo("0.148");
        assertThat(exchange.position(POOL, "liquidation_price")).startsWith("79.3684");
    }

    @Test
    void aTraderSeesItsOwnPoolsAndNoOthers() {
        openLongAndShort();
        assertThat(exchange.accept("list_pools", "sender: 'ann'").toString())
                .contains("\"equity\":\"296\"", "\"free\":\"96\"");
        assertThat(exchange.accept("list_pools", "sender: 'ben'").toString()).doesNotContain("ann");
        assertThat(exchange.accept("state", "sender: 'ben'").toString()).doesNotContain("margin_modes", "equity");
        assertThat(exchange.events("margin_mode_update", "subaccount", "mode")).containsExactly("ann/2 cross");
    }

    @Test
    void aMarketShowsTheSettingsThatAreNotAtTheirDefault() {
        assertThat(exchange.update("liquidation_fee_rate: 0.11")).isEqualTo("invalid_fee_rates");
        assertThat(exchange.update("liquidation_fee_rate: -0.01")).isEqualTo("invalid_fee_rates");
        assertThat(exchange.outcome("set_params", "cross_profit_haircut: 1.1")).isEqualTo("invalid_params");
        assertThat(exchange.outcome("set_params", "max_liquidations_per_block: 0"))
                .isEqualTo("invalid_params");
        assertThat(exchange.update("cross_margin: false, auto_deleverage: true"))
                .isEqualTo("ok");
        assertThat(exchange.update("liquidation_fee_rate: 0")).isEqualTo("ok");
        exchange.restart(1);
        assertThat(exchange.stateAt("markets", "ETH").toString())
                .contains("\"auto_deleverage\":true", "\"liquidation_fee_rate\":\"0\"")
                .doesNotContain("cross_margin", "auto_liquidation");
    }

    @Test
    void anOrdersMarginIsAtMostTwiceItsNotional() {
        assertThat(exchange.limit("ann/2 buy 1 @ 90", "margin: 200.01")).isEqualTo("invalid_margin");
        assertThat(exchange.limit("ann/2 buy 1 @ 90", "margin: 200")).isEqualTo("ok");
        assertThat(exchange.limit("ann/2 sell 1 @ 110", "margin: 220")).isEqualTo("ok");
    }

    @Test
    void aPoolSpansAtMostAHundredMarkets() {
        IntStream.range(0, 101)
                .forEach(i -> exchange.contract("M" + i, "1", RATIOS).update("cross_margin: true"));
        exchange.nextBlock();
        List<String> outcomes = IntStream.range(0, 101)
                .mapToObj(i -> exchange.in("M" + i, "derivative")
                        .limit("ann/2 buy 0.01 @ 90", "margin: 1", "cid: 'c" + i + "'"))
                .toList();
        assertThat(outcomes.subList(0, 100)).containsOnly("ok");
        assertThat(outcomes.get(100)).isEqualTo("limit_exceeded");
        assertThat(exchange.in("M7", "derivative").cancel(POOL, "c7")).isEqualTo("ok");
        assertThat(exchange.in("M100", "derivative").limit("ann/2 buy 0.01 @ 90", "margin: 1"))
                .isEqualTo("ok");
    }

    @Test
    void aReduceOnlyOrderMayLoseWhatIsFreeOrWhatItsPositionIsWorth() {
        openLongAndShort();
        // The long is bankrupt at 85.2, and 85.2 / 0.998 is 85.371.
        assertThat(exchange.limit("ann/2 sell 10 @ 85.37", "reduce_only: true")).isEqualTo("past_bankruptcy_price");
        assertThat(exchange.limit("ann/2 sell 10 @ 85.38", "reduce_only: true", "cid: 'all'"))
                .isEqualTo("ok");
        assertThat(pool()).endsWith("requirement 346.2, free -50.2");
        exchange.cancel(POOL, "all");
        assertThat(exchange.limit("ann/2 sell 2 @ 51.99", "reduce_only: true")).isEqualTo("past_bankruptcy_price");
        assertThat(exchange.limit("ann/2 sell 2 @ 52", "reduce_only: true")).isEqualTo("ok");
    }

    @Test
    void matchingTestsAReduceOnlyOrderAgainstThePoolAsItIsThen() {
        openLongAndShort();
        assertThat(exchange.limit("ann/2 sell 10 @ 86", "reduce_only: true")).isEqualTo("ok");
        exchange.limit("cat/1 buy 10 @ 86", "margin: 500");
        exchange.feed("SOL", "103");
        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.cids(POOL)).isEmpty();
    }

    @Test
    void aSoundPoolClosesAPositionThatHasLostMoreThanItsMargin() {
        exchange.give(POOL, "usdt", "700");
        openLongAndShort();
        exchange.mark("80");
        assertThat(exchange.limit("ann/2 sell 10 @ 80", "reduce_only: true")).isEqualTo("ok");
        exchange.limit("cat/1 buy 10 @ 80", "margin: 500");
        assertThat(exchange.nextBlock()).hasSize(2);
        assertThat(exchange.available(POOL)).isEqualTo("694.4");
    }

    @Test
    void matchingRepeatsTheMarkTest() {
        exchange.rest("ann/2 buy 10 @ 100", "margin: 100");
        exchange.mark("98");
        exchange.limit("ben/1 sell 10 @ 100", "margin: 500");
        assertThat(exchange.nextBlock()).isEmpty();
        assertThat(exchange.cids(POOL)).isEmpty();
    }

    @Test
    void aReplacementAndAReductionChangeTheRequirement() {
        exchange.limit("ann/2 buy 20 @ 100", "margin: 200", "cid: 'bid'");
        String bid = "subaccount: 'ann/2', market: 'ETH', cid: 'bid'";
        assertThat(exchange.outcome("replace_order", bid, "price: 100, quantity: 30"))
                .isEqualTo("insufficient_margin");
        assertThat(exchange.outcome("replace_order", bid, "price: 100, quantity: 29"))
                .isEqualTo("ok");
        assertThat(pool()).endsWith("requirement 295.8, free 4.2");
        assertThat(exchange.outcome("reduce_order", bid, "quantity: 14.5")).isEqualTo("ok");
        assertThat(pool()).endsWith("requirement 147.9, free 152.1");
    }

    /** The limit is reached by many small steps, which mostly pass by the pool's bound and not by a valuation. */
    @Test
    void ordersAreAcceptedUpToTheLimitHoweverThePriceHasMoved() {
        openLongAndShort();
        exchange.limit("ann/2 buy 0.1 @ 90", "margin: 1");
        exchange.mark("98.5");
        // 82.5 is free without any order, and each needs 0.985 and a fee of 0.018.
        assertThat(Stream.generate(() -> exchange.limit("ann/2 buy 0.1 @ 90", "margin: 1"))
                        .takeWhile("ok"::equals)
                        .count())
                .isEqualTo(81);
        assertThat(pool()).endsWith("free 0.254");
    }

    @Test
    void aSpotOrderHoldsOnlyWhatIsFree() {
        openLongAndShort();
        exchange.mark("95");
        exchange.spot();
        assertThat(exchange.limit("ann/2 buy 1 @ 51")).isEqualTo("insufficient_margin");
        assertThat(exchange.limit("ann/2 buy 1 @ 50.89", "cid: 'bid'")).isEqualTo("ok");
        assertThat(exchange.outcome("replace_order", "subaccount: 'ann/2', market: 'ETH/USDT', cid: 'bid', price: 51"))
                .isEqualTo("insufficient_margin");
        exchange.nextBlock();
        exchange.update("maker_fee_rate: 0.004, taker_fee_rate: 0.005");
        exchange.nextBlock();
        assertThat(exchange.events("order_cancelled", "cid", "reason")).containsExactly("bid fee_change");
    }

    @Test
    void aRaiseOfTheRulesLeavesTheSpotOrdersOfAPoolInDebt() {
        TestExchange old = TestExchange.underRules(1);
        old.contract("ETH", "1000", RATIOS).update("cross_margin: true");
        old.nextBlock();
        old.give(POOL, "usdt", "300");
        old.accept("set_margin_mode", "subaccount: 'ann/2', mode: 'cross'");
        old.spot().rest("ann/2 buy 1 @ 50", "cid: 'bid'");
        old.in("ETH", "derivative").open(POOL, "ben/1", "10", "2000", "1000");
        old.accept("raise_rules_version", "rules_version: 2");
        old.nextBlock();
        assertThat(old.cids(POOL)).containsExactly("bid");
    }

    @Test
    void oneStaleMarketStopsTheWholePoolFromTakingRiskOrPayingOut() {
        openLongAndShort();
        exchange.in("SOL", "derivative").update("max_price_age: 10");
        exchange.nextBlock(11);
        exchange.in("ETH", "derivative").mark("100");
        String margin = "from: 'ann/2', to: 'ann/2', market: 'ETH', amount: 1";
        assertThat(List.of(
                        exchange.limit("ann/2 buy 1 @ 90", "margin: 10"),
                        withdraw("1"),
                        exchange.outcome("subaccount_transfer", "from: 'ann/2', to: 'ann/1', denom: 'usdt', amount: 1"),
                        exchange.outcome("decrease_position_margin", margin),
                        mode("ben/1", "cross")))
                .containsOnly("stale_oracle_price");
        assertThat(exchange.limit("ann/2 sell 1 @ 110", "reduce_only: true")).isEqualTo("ok");
        assertThat(exchange.outcome("increase_position_margin", margin)).isEqualTo("ok");
        exchange.feed("SOL", "100");
        assertThat(withdraw("1")).isEqualTo("ok");
    }

    @Test
    void nobodyButTheEngineLiquidatesACrossPosition() {
        openLongAndShort();
        exchange.mark("70");
        assertThat(exchange.liquidate("cat", POOL)).isEqualTo("invalid_margin_mode");
        assertThat(exchange.outcome(
                        "emergency_settle_market", "sender: 'operator', subaccount: 'ann/2', market: 'ETH'"))
                .isEqualTo("invalid_margin_mode");
    }

    @Test
    void atASettlementASoundPoolPaysItsOwnLoss() {
        openLongAndShort();
        settleAt("80");
        assertThat(exchange.available(POOL)).isEqualTo("-4");
        assertThat(exchange.state("insurance", "ETH", "balance")).isEqualTo("1000");
        assertThat(exchange.events("posting", "reason", "amount")).contains("collection -100", "collection 100");
    }

    @Test
    void atASettlementOnlyThePositionsShareOfABankruptPoolFallsOnTheFund() {
        openLongAndShort();
        // At 60 the equity is -104, of which the long has 30 parts in 80.
        settleAt("60");
        assertThat(exchange.state("insurance", "ETH", "balance")).isEqualTo("961");
        assertThat(pool()).startsWith("equity -65,");
    }

    @Test
    void aBankruptPoolGetsBackTheMarginThatItBorrowed() {
        exchange.open(POOL, "ben/1", "10", "2000", "1000");
        assertThat(exchange.available(POOL)).isEqualTo("-1702");
        settleAt("60");
        assertThat(exchange.available(POOL)).isEqualTo("0");
        assertThat(exchange.state("insurance", "ETH", "balance")).isEqualTo("898");
    }

    @Test
    void aDebtThatASocialisedLossLeavesStaysOnTheBalanceInEitherMode() {
        exchange.contract("THIN", "1", RATIOS).update("cross_margin: true");
        exchange.nextBlock();
        exchange.open("ben/1", POOL, "20", "200", "200");
        exchange.in("ETH", "derivative").open(POOL, "cat/1", "9", "90", "900");
        exchange.mark("20");
        // ETH collects its loss of 720 against a profit of 1600 in THIN, which ben's bankruptcy then cuts to 201.
        settleAt("20");
        exchange.accept("force_settle_market", "market: 'THIN'");
        exchange.nextBlock();
        assertThat(exchange.available(POOL)).isEqualTo("-224.8");
        assertThat(mode(POOL, "isolated")).isEqualTo("ok");
        exchange.restart(1);
        assertThat(mode(POOL, "cross")).isEqualTo("insufficient_margin");
        exchange.give(POOL, "usdt", "224.8");
        exchange.nextBlock();
        assertThat(mode(POOL, "cross")).isEqualTo("ok");
    }

    @Test
    void nobodyWithdrawsMoreThanTheVenueHolds() {

        exchange.accept("register_denom", "denom: 'usdc', decimals: 6");
        exchange.accept("fund", "account: 'dan', denom: 'usdc', amount: 1");
        exchange.contract("THIN", "1", RATIOS, "quote_denom: 'usdc'").update("cross_margin: true");
        exchange.nextBlock();
        exchange.give(POOL, "usdc", "102");
        exchange.give("ben/2", "usdc", "102");
        exchange.give("cat/2", "usdc", "51");
        exchange.open(POOL, "ben/2", "10", "2000", "100");
        // The market pays ben's profit out of margin that ann has only borrowed, while her position finds no buyer.
        exchange.mark("50");
        exchange.limit("ben/2 buy 10 @ 50", "reduce_only: true");
        exchange.limit("cat/2 sell 10 @ 50", "margin: 50");
        assertThat(exchange.nextBlock()).hasSize(2);
        exchange.restart(1);
        assertThat(exchange.state("balances", "ben/2", "usdc", "available")).isEqualTo("599");
        String ben = "subaccount: 'ben/2', denom: 'usdc'";
        assertThat(exchange.outcome("withdraw", ben, "amount: 256.01")).isEqualTo("insufficient_funds");
        assertThat(exchange.outcome("withdraw", ben, "amount: 256")).isEqualTo("ok");
    }

    private void settleAt(String price) {
        exchange.accept("force_settle_market", "market: 'ETH', price: " + price);
        exchange.nextBlock();
    }

    private void openLongAndShort() {
        exchange.in("SOL", "derivative").open("ben/1", POOL, "10", "1000", "100");
        exchange.in("ETH", "derivative").open(POOL, "ben/1", "10", "100", "1000");
    }

    private String pool() {
        JsonNode pool = exchange.stateAt("cross", POOL, "usdt");
        return pool.properties().stream()
                .map(figure -> figure.getKey() + " " + figure.getValue().asText())
                .collect(Collectors.joining(", "));
    }

    private String withdraw(String amount) {
        return exchange.outcome("withdraw", "subaccount: 'ann/2', denom: 'usdt', amount: " + amount);
    }

    private String mode(String subaccount, String mode) {
        return exchange.outcome("set_margin_mode", "subaccount: '" + subaccount + "', mode: '" + mode + "'");
    }
}
