package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.engine.Engine;
import io.uncross.engine.embedded.EmbeddedExchange;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RaiseRulesVersionEncoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesVersionTest {
    @Test
    void aNewExchangeHasTheNewestRules() {
        assertThat(new TestExchange().state("block", "rules_version")).isEqualTo("2");
    }

    @Test
    void anExchangeKeepsItsRulesUntilTheOperatorRaisesThem() {
        TestExchange exchange = TestExchange.underRules(1).spot();
        assertThat(exchange.limit("ann/1 sell 1 @ 100", "trigger_price: 90")).isEqualTo("ok");
        assertThat(exchange.outcome("raise_rules_version", "rules_version: 2, sender: 'ann'"))
                .isEqualTo("unauthorized");
        assertThat(exchange.outcome("raise_rules_version", "rules_version: 3")).isEqualTo("invalid_command");
        assertThat(exchange.outcome("require_rules_version", "rules_version: 2"))
                .isEqualTo("invalid_command");
        exchange.accept("raise_rules_version", "rules_version: 2");
        exchange.accept("require_rules_version", "rules_version: 2");
        assertThat(exchange.limit("ann/1 sell 1 @ 100", "trigger_price: 90")).isEqualTo("invalid_trigger_price");
        assertThat(exchange.outcome("raise_rules_version", "rules_version: 1")).isEqualTo("invalid_command");
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1, false", "1, 1, 2, true", "2, 0, 2, true"})
    void aRaiseToRules2NeedsAHeaderThatTheFirstReleaseCouldNotJournal(
            int before, int schema, int after, boolean accepted) {
        UnsafeBuffer raise = new UnsafeBuffer(new byte[64]);
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        new RaiseRulesVersionEncoder().wrapAndApplyHeader(raise, 0, header).rulesVersion(2);
        header.version(schema);
        Engine engine = Engine.withRules(before, new EventLog());

        assertThat(engine.apply(raise, 0)).isEqualTo(accepted);
        assertThat(engine.rulesVersion()).isEqualTo(after);
    }

    @ParameterizedTest
    @CsvSource({"1, ok", "2, invalid_trigger_price"})
    void aTriggerPriceOnAnOrderThatIsNotConditional(int rules, String outcome) {
        TestExchange exchange = TestExchange.underRules(rules).spot();
        assertThat(exchange.limit("ben/1 buy 5 @ 100", "type: 'post_only'")).isEqualTo("ok");
        assertThat(exchange.market("ann/1 sell 1 @ 90", "trigger_price: 95")).isEqualTo(outcome);
        assertThat(exchange.limit("ann/1 sell 1 @ 101", "trigger_price: 0")).isEqualTo("ok");
        exchange.perpetual();
        assertThat(exchange.limit("ann/1 buy 1 @ 99", "margin: 50, trigger_price: 95"))
                .isEqualTo(outcome);
        assertThat(exchange.limit("ann/1 buy 1 @ 99", "margin: 50, trigger_price: 95, type: 'take_profit'"))
                .isEqualTo("ok");
        exchange.binaryOption();
        assertThat(exchange.limit("ann/1 buy 1 @ 0.5", "margin: 1, trigger_price: 0.4"))
                .isEqualTo(outcome);
    }

    @Test
    void theFirstLineOfAnExportChoosesTheRulesOfANewExchange() {
        String requireFirst = "{\"op\":\"require_rules_version\",\"rules_version\":1}";
        EmbeddedExchange fresh = new EmbeddedExchange();
        assertThat(fresh.apply(requireFirst)).isEqualTo("{\"line\":1,\"op\":\"require_rules_version\",\"ok\":true}");
        assertThat(fresh.sequence()).isZero();
        assertThat(new EmbeddedExchange(2).apply(requireFirst)).contains("must be the one in force, which is 2");
        EmbeddedExchange used = new EmbeddedExchange();
        used.apply("{\"op\":\"open_account\",\"account\":\"ann\"}");
        assertThat(used.apply(requireFirst)).contains("invalid_command");
    }

    @Test
    void rulesThatThisReleaseLacksAreRefusedByName() {
        assertThatThrownBy(() -> new EmbeddedExchange(3)).hasMessageContaining("no rules version 3");
    }
}
