package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/**
 * The engine and the {@link LiquidationModel} agree on every block of seeded crashes, squeezes, empty books and stale feeds.
 * {@code -Duncross.seeds=N} runs more of them.
 */
class LiquidationModelTest {
    private static final int SEEDS = Integer.getInteger("uncross.seeds", 3);
    private static final int BLOCKS = 40;
    private static final Offset<BigDecimal> ROUNDING = within(new BigDecimal("0.000001"));

    @Test
    void theEngineDoesWhatTheModelDoes() {
        Set<String> seen = new TreeSet<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            for (ModelTraders.Scenario scenario : ModelTraders.Scenario.values()) {
                seen.addAll(run(scenario, seed));
            }
        }
        assertThat(seen)
                .contains(
                        "isolated partial fee",
                        "isolated partial loss",
                        "isolated full fee",
                        "isolated full loss",
                        "cross partial fee",
                        "cross partial loss",
                        "cross full fee",
                        "cross full loss",
                        "isolated deleveraging",
                        "cross deleveraging",
                        "loss beyond the fund",
                        "halt",
                        "no buyer",
                        "stale",
                        "budget spent",
                        "due but sound",
                        "waiting but sound",
                        "saved by its holds");
    }

    private static Set<String> run(ModelTraders.Scenario scenario, int seed) {
        TestExchange exchange = new TestExchange();
        ModelTraders traders = new ModelTraders(exchange, scenario, seed);
        LiquidationModel model = new LiquidationModel();
        for (int block = 0; block < BLOCKS; block++) {
            String where = scenario + ", seed " + seed + ", block " + block;
            traders.play(block);
            ModelVenue expected = new ModelVenue(exchange.stateAt());
            List<ModelCloseOut.Trade> expectedTrades = model.endBlock(expected);

            JsonNode trades = exchange.accept("end_block").path("trades");
            ModelVenue actual = new ModelVenue(exchange.stateAt());
            assertSameTrades(trades, expectedTrades, where);
            assertSameFigures(actual.figures(), expected.figures(), where);
            model.remember(actual);
            assertThat(exchange.audit()).as(where).isEmpty();
            traders.beginBlock();
        }
        return model.seen;
    }

    private static void assertSameTrades(JsonNode actual, List<ModelCloseOut.Trade> expected, String where) {
        String both = where + ": " + actual + " against " + expected;
        assertThat(actual).as(both).hasSameSizeAs(expected);
        for (int i = 0; i < expected.size(); i++) {
            JsonNode trade = actual.get(i);
            BigDecimal quantity = ModelVenue.decimal(trade.path("quantity"));
            assertThat(trade.path("subaccount").asText() + " "
                            + trade.path("market").asText())
                    .as(both)
                    .isEqualTo(expected.get(i).position());
            assertThat(trade.path("side").asText().equals("buy") ? quantity : quantity.negate())
                    .as(both)
                    .isEqualByComparingTo(expected.get(i).signedQuantity());
            assertThat(ModelVenue.decimal(trade.path("price")))
                    .as(both)
                    .isCloseTo(expected.get(i).price(), ROUNDING);
        }
    }

    /** The state leaves out a balance of 0. */
    private static void assertSameFigures(
            Map<String, BigDecimal> actual, Map<String, BigDecimal> expected, String where) {
        Stream.concat(actual.keySet().stream(), expected.keySet().stream())
                .distinct()
                .forEach(name -> assertThat(actual.getOrDefault(name, BigDecimal.ZERO))
                        .as(() -> where + ": " + name)
                        .isCloseTo(expected.getOrDefault(name, BigDecimal.ZERO), ROUNDING));
    }
}
