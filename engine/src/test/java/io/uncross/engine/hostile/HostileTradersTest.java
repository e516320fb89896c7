package io.uncross.engine.hostile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.Engine;
import io.uncross.engine.embedded.EmbeddedExchange;
import io.uncross.engine.events.EventLog;
import io.uncross.engine.hostile.Finding.Kind;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search finds the known faults of rules 1 by itself, which is the reason to trust it when it finds none. */
class HostileTradersTest {
    private static final int MOST_SEEDS = 100;
    private static final Map<Long, CheckedExchange> RUNS = new HashMap<>();

    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "MONEY_NOT_CONSERVED, a fund of one denom pays a market of another",
        "SUBACCOUNT_BELOW_ZERO, a fill overdraws a subaccount",
        "PRICE_REFUSED, one market has a price refused for its whole feed",
        "UNDERWRITING_REFUSED, a fund cannot be refilled",
        "UPDATE_LOST, a later update undoes an earlier one",
        "NOT_DONE, a command is accepted and ignored"
    })
    void findsUnderRules1That(Kind kind, String fault) {
        assertTrue(search(kind).isPresent(), "no seed found that " + fault);
    }

    @Test
    void aFindingIsWrittenAsAFileThatShowsItInAnyExchange(@TempDir Path directory) throws IOException {

        Path file = directory.resolve("finding.jsonl");
        search(Kind.SUBACCOUNT_BELOW_ZERO).orElseThrow().write(file, 0);

        EmbeddedExchange exchange = new EmbeddedExchange();
        List<String> answers = Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .map(exchange::apply)
                .toList();
        JsonNode balances =
                Command.JSON.readTree(answers.get(answers.size() - 1)).path("balances");
        assertTrue(
                balances.findValuesAsText("total").stream().anyMatch(total -> total.startsWith("-")),
                balances.toString());
    }

    @Test
    void shrinkingKeepsTheFinding() {
        Reproducer whole = search(Kind.FUND_OF_ANOTHER_CONTRACT).orElseThrow();
        Reproducer shrunk = whole.shrunk(4_000);
        assertTrue(
                shrunk.commands().size() < whole.commands().size() / 2,
                shrunk.commands().toString());
        assertEquals(whole.finding().signature(), shrunk.finding().signature());
    }

    @Test
    void aRestoredCopyThatMissesACommandIsNoticed() {
        EventLog events = new EventLog();
        Engine engine = new Engine(events);
        RestoredCopy copy = new RestoredCopy(engine, 0);
        assertTrue(copy.hasSameSnapshot(engine));

        CommandEncoder opening = new CommandEncoder(new Directory());
        opening.encode(TextCommand.parse(
                Command.op("open_account").with("account", "eve").toString()));
        engine.apply(opening.buffer(), 0);
        assertFalse(copy.hasSameSnapshot(engine));

        EventBytes refusal = new EventBytes();
        events.clear();
        engine.apply(opening.buffer(), 0);
        events.drain(refusal);
        assertFalse(copy.writesSameEvents(opening.buffer(), 0, refusal));
    }

    /** Uses no feature, so that a seed keeps its commands when the schema grows. Even rules 1 never fail or restore wrongly. */
    private static Optional<Reproducer> search(Kind kind) {
        for (long seed = 1; seed <= MOST_SEEDS; seed++) {
            CheckedExchange exchange = RUNS.computeIfAbsent(
                    seed, key -> Simulation.run(key, Simulation.Rules.FIRST, Set.of(), new Coverage()));
            for (Finding finding : exchange.findings()) {
                assertFalse(
                        Set.of(Kind.ENGINE_FAILED, Kind.RESTORE_DIFFERS).contains(finding.kind()),
                        "seed " + seed + ": " + finding);
                if (finding.kind() == kind) {
                    return Optional.of(Reproducer.of(exchange, finding));
                }
            }
        }
        return Optional.empty();
    }
}
