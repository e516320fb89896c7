package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.EmbeddedExchange;
import org.junit.jupiter.api.Test;

class FundExpiryTest {
    private static final String CREATE = """
            {"op":"create_insurance_fund","sender":"alice","ticker":"ETH FUT","quote_denom":"usdt",
             "oracle_base":"ETH","oracle_quote":"USDT","amount":"1","expiry":"%s"}""";

    /** The expiry is part of the fund's id, so it must be a time that a command file can spell. */
    @Test
    void aFundExpiresByTheEndOfTheYear9999() {
        EmbeddedExchange exchange = new EmbeddedExchange();
        exchange.apply("{\"op\":\"register_denom\",\"denom\":\"usdt\",\"decimals\":8}");
        exchange.apply("{\"op\":\"fund\",\"account\":\"alice\",\"denom\":\"usdt\",\"amount\":\"10\"}");
        exchange.apply("{\"op\":\"begin_block\",\"time\":1704067200}");

        assertThat(exchange.apply(CREATE.formatted("+10000-01-01T00:00:00Z")))
                .asString()
                .contains("invalid_expiry");
        assertThat(exchange.apply(CREATE.formatted("9999-12-31T23:59:59Z")))
                .asString()
                .contains("\"ok\":true");
    }
}
