package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The title and the description of a proposal. */
class ProposalTextTest {
    private static final String PROPOSAL = "sender: 'ann', proposal: {op: 'enable_exchange', exchange: 'spot'}";

    @ParameterizedTest
    @CsvSource({"1, approve_proposal", "2, reject_proposal"})
    void theStateShowsThemWhileTheProposalIsPending(int rules, String decision) {
        TestExchange exchange = TestExchange.underRules(rules);
        exchange.accept("submit_proposal", PROPOSAL, "title: 'Öffnen', description: 'One.\\n<b>Two.</b>'");
        exchange.accept("submit_proposal", PROPOSAL);
        exchange.restart(1);
        assertThat(exchange.stateAt("proposals").findValuesAsText("title")).containsExactly("Öffnen");
        assertThat(exchange.stateAt("proposals").findValuesAsText("description"))
                .containsExactly("One.\n<b>Two.</b>");

        exchange.accept(decision, "proposal_id: 1");
        exchange.nextBlock();
        assertThat(exchange.stateAt("proposals")).hasSize(1);
        assertThat(exchange.stateAt("proposals").findValues("title")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "title, x, 140, ok", "title, x, 141, invalid_proposal", "title, é, 71, invalid_proposal",
        "title, €, 500, invalid_proposal", "description, x, 1000, ok", "description, x, 1001, invalid_proposal",
        "description, €, 2000, invalid_proposal"
    })
    void theirLengthIsLimitedInBytes(String field, String letter, int count, String outcome) {
        assertThat(new TestExchange().outcome("submit_proposal", PROPOSAL, field + ": '" + letter.repeat(count) + "'"))
                .isEqualTo(outcome);
    }
}
