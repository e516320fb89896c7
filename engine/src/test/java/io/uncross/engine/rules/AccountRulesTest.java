package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of accounts and money that no recording shows. */
class AccountRulesTest {
    private final TestExchange exchange = new TestExchange();

    @Test
    void subaccountZeroIsOrdinaryAndApartFromTheWallet() {
        exchange.accept("deposit", "sender: 'ann', denom: 'usdt', amount: 30");
        exchange.accept("subaccount_transfer", "from: 'ann/0', to: 'ann/2', denom: 'usdt', amount: 10");
        exchange.accept("withdraw", "subaccount: 'ann/0', denom: 'usdt', amount: 5");

        assertThat(exchange.total("ann/0")).isEqualTo("15");
        assertThat(exchange.state("wallets", "ann", "usdt")).isEqualTo("99975");
        assertThat(exchange.spot().limit("ann/0 buy 1 @ 100")).isEqualTo("insufficient_funds");
    }

    @Test
    void anAccountThatNobodyOpenedIsRefusedBeforeAnyOtherCheck() {
        assertThat(exchange.outcome("external_transfer", "from: 'ann/1', to: 'bne/1', denom: 'usdt', amount: 0"))
                .isEqualTo("unknown_account");
        assertThat(exchange.outcome("deposit", "sender: 'nobody', denom: 'none', amount: 1"))
                .isEqualTo("unknown_account");
        assertThat(exchange.spot().limit("ann/1 buy 0 @ 100", "fee_recipient: 'nobody'"))
                .isEqualTo("unknown_account");
        assertThat(
                        exchange.outcome(
                                "batch_cancel_spot_orders",
                                "sender: 'ann', market: 'ETH/USDT', orders: [{subaccount: 'ann/1'}, {subaccount: 'nobody/1', cid: 'a'}]"))
                .isEqualTo("unknown_account");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "operator",
                "",
                "two words",
                "a/b",
                "é",
                "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
            })
    void anAccountNeedsAPlainName(String name) {
        assertThat(exchange.outcome("open_account", "account: '" + name + "'")).isEqualTo("invalid_command");
        assertThat(exchange.outcome("fund", "account: '" + name + "', denom: 'usdt', amount: 1"))
                .isEqualTo("invalid_command");
    }

    @Test
    void anUnregisteredDenomIsInvalidInEveryMove() {
        String money = "denom: 'btc', amount: 1";
        assertThat(exchange.outcome("subaccount_transfer", "from: 'ann/1', to: 'ann/2'", money))
                .isEqualTo("invalid_denom");
        assertThat(exchange.outcome("external_transfer", "from: 'ann/1', to: 'ben/2'", money))
                .isEqualTo("invalid_denom");
        assertThat(exchange.outcome("fund_community_pool", "sender: 'ann'", money))
                .isEqualTo("invalid_denom");
        assertThat(exchange.outcome("spend_community_pool", "account: 'ann'", money))
                .isEqualTo("invalid_denom");
    }

    @Test
    void aTransferSaysWhetherItWasExternal() {
        exchange.accept("subaccount_transfer", "from: 'ann/1', to: 'ann/2', denom: 'usdt', amount: 3");
        exchange.accept("external_transfer", "from: 'ann/1', to: 'ben/2', denom: 'usdt', amount: 4");

        assertThat(exchange.events("posting", "reason", "owner", "number", "amount"))
                .endsWith(
                        "subaccount_transfer ann 1 -3",
                        "subaccount_transfer ann 2 3",
                        "external_transfer ann 1 -4",
                        "external_transfer ben 2 4");
    }

    @Test
    void onlyTheOperatorFundsAndPaysOut() {
        assertThat(exchange.outcome("fund", "sender: 'ann', account: 'ann', denom: 'usdt', amount: 1"))
                .isEqualTo("unauthorized");
        assertThat(exchange.outcome("pay_out", "sender: 'ann', account: 'ann', denom: 'usdt', amount: 1"))
                .isEqualTo("unauthorized");
        assertThat(exchange.outcome("pay_out", "account: 'ann', denom: 'usdt', amount: 100000.00000001"))
                .isEqualTo("insufficient_funds");
        exchange.accept("pay_out", "account: 'ann', denom: 'usdt', amount: 99999");
        assertThat(exchange.state("wallets", "ann", "usdt")).isEqualTo("1");
    }

    @Test
    void aSupplyStopsAtItsCapAndTheRefusalSaysWhatWouldLiftIt() {
        exchange.accept("register_denom", "denom: 'wei', decimals: 18");
        exchange.accept("fund", "account: 'ann', denom: 'wei', amount: '4.611686018427387904'");

        JsonNode refusal = exchange.send("fund", "account: 'eve', denom: 'wei', amount: '0.000000000000000001'");
        assertThat(refusal.get("error").asText()).isEqualTo("limit_exceeded");
        assertThat(refusal.get("message").asText()).contains("fewer decimals");
        assertThat(exchange.send("fund", "account: 'eve', denom: 'wei', amount: 100")
                        .get("message")
                        .asText())
                .contains("fewer decimals");
        assertThat(exchange.outcome("find_account", "account: 'eve'")).isEqualTo("unknown_account");
    }

    @Test
    void aDenomIsRegisteredOnceAndOneIsNative() {
        assertThat(exchange.outcome("register_denom", "denom: 'usdt', decimals: 8"))
                .isEqualTo("invalid_denom");
        assertThat(exchange.outcome("register_denom", "denom: 'sol', decimals: 8, native: true"))
                .isEqualTo("invalid_denom");
        assertThat(exchange.outcome("register_denom", "denom: 'sol', decimals: 19"))
                .isEqualTo("invalid_denom");
    }

    @Test
    void strangersCannotUseUpAnAccountsSubaccounts() {
        exchange.accept("set_params", "max_subaccounts_per_account: 6");
        String money = "denom: 'usdt', amount: 1";

        assertThat(exchange.outcome("external_transfer", "from: 'ben/1', to: 'ann/2'", money))
                .isEqualTo("ok");
        assertThat(exchange.outcome("external_transfer", "from: 'ben/1', to: 'ann/3'", money))
                .isEqualTo("limit_exceeded");
        assertThat(IntStream.of(3, 4, 5, 6, 2)
                        .mapToObj(number -> exchange.outcome("deposit", "subaccount: 'ann/" + number + "'", money)))
                .containsExactly("ok", "ok", "ok", "limit_exceeded", "ok");
    }

    @Test
    void blocksAlternateAndTimeNeverRunsBackwards() {
        assertThat(exchange.outcome("begin_block", "time: " + TestExchange.START))
                .isEqualTo("invalid_command");
        assertThat(exchange.outcome("end_block", "sender: 'ann'")).isEqualTo("unauthorized");
        exchange.spot().accept("end_block");

        assertThat(exchange.outcome("end_block")).isEqualTo("invalid_command");
        assertThat(exchange.limit("ann/1 buy 1 @ 100")).isEqualTo("invalid_command");
        assertThat(exchange.outcome("begin_block", "time: " + (TestExchange.START - 1)))
                .isEqualTo("invalid_command");
        assertThat(exchange.outcome("begin_block", "time: " + TestExchange.START))
                .isEqualTo("ok");
    }

    @Test
    void aTraderSeesNoOtherAccountInTheState() {
        exchange.spot().limit("ben/1 buy 1 @ 100", "cid: 'secret'");

        assertThat(exchange.accept("state", "sender: 'ann'").toString())
                .contains("ann/1", "ETH/USDT")
                .doesNotContain("ben", "secret");
    }
}
