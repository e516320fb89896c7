package io.uncross.protocol.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Events;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesVersionsTest {
    @Test
    void eachVersionOfTheRulesComesWithALaterSchemaThanTheOneBefore() {
        for (int rules = RulesVersions.FIRST + 1; rules <= RulesVersions.NEWEST; rules++) {
            assertThat(RulesVersions.schemaOf(rules))
                    .isGreaterThan(RulesVersions.schemaOf(rules - 1))
                    .isLessThanOrEqualTo(Schema.VERSION);
        }
    }

    @ParameterizedTest
    @CsvSource({"operator, 1, 0", "operator, 2, 1", "operator, 1000, 0", "operator, -2, 0", "alice, 2, 0"})
    void theTextFormWritesARaiseInTheSchemaOfItsRulesIfItCanBeAccepted(String sender, long rules, int schema) {
        CommandEncoder encoder = new CommandEncoder(Events.venue(), sender);
        encoder.encode(TextCommand.parse("{\"op\":\"raise_rules_version\",\"rules_version\":" + rules + "}"));

        assertThat(new MessageHeaderDecoder().wrap(encoder.buffer(), 0).version())
                .isEqualTo(schema);
        assertThat(new MessageTranslator().requiredVersion(encoder.buffer(), 0)).isEqualTo(schema);
    }
}
