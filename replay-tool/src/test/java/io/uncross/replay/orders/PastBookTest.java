package io.uncross.replay.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.engine.RandomCommands;
import io.uncross.engine.conformance.Scenario;
import io.uncross.journal.History;
import io.uncross.replay.PastState;
import io.uncross.replay.PerpetualFlow;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import io.uncross.replay.TextForms;
import io.uncross.replay.export.JournalExport;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Duncross.seeds=N} explains the auctions of more random flows. */
class PastBookTest {
    @TempDir
    Path data;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("uncross.seeds", 1));
    }

    static List<Scenario> scenarios() {
        List<Scenario> all = Scenario.all();
        int every = Integer.getInteger("uncross.history.everyScenario", 40);
        return IntStream.range(0, all.size())
                .filter(index -> index % every == 0)
                .mapToObj(all::get)
                .toList();
    }

    @Test
    void aPerpetualWithNoBookClearsAtTheMark() throws IOException {
        PastState past = store(PerpetualFlow.LIQUIDATED);
        PastBook book = PastBook.of("PERP", past.atBlock(2), past);
        assertThat(book.bids())
                .extracting(level -> TextForms.plain(level.quantity()) + " at " + TextForms.plain(level.price()))
                .containsExactly("10 at 92");
        AuctionExplanation auction = book.explainAuction(past);
        assertThat(auction.why()).contains("pay up to 100", "take 99 or more", "The mark price 100 is within");
        assertThat(auction.orders())
                .extracting(order -> order.cid() + " " + order.outcome())
                .containsExactly("long filled", "bid rests", "short filled");

        PastBook last = PastBook.of("PERP", past.atEnd(), past);
        assertThat(last.bids()).isEmpty();
        assertThat(last.explainAuction(past).tradedOutside()).isEqualByComparingTo("10");
    }

    @Test
    void aReopeningAuctionHasNoReferencePrice() throws IOException {
        PastState past = store(TestExchange.SPOT + """
            {"op":"begin_block","time":4000}
            {"op":"set_trading_mode","market":"ETH/USDT","mode":"call","until":4001}
            {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"1900","quantity":"1"}
            {"op":"end_block"}
            {"op":"begin_block","time":4001}
            {"op":"end_block"}
            {"op":"begin_block","time":4002}
            """);
        assertThat(PastBook.of("ETH/USDT", past.atTime(4000), past)
                        .explainAuction(past)
                        .why())
                .contains("in a call");
        AuctionExplanation auction = PastBook.of("ETH/USDT", past.atEnd(), past).explainAuction(past);
        assertThat(auction.clearing().price()).isEqualByComparingTo("1950");
        assertThat(auction.why()).contains("ended a call", "midway");
        assertThatThrownBy(() -> PastBook.of("ETH/USDT", past.atBlock(0), past))
                .hasMessage("there was no market \"ETH/USDT\" at block 0");
    }

    /** The rule is derived from the events alone, so it is a second opinion on the engine's price. */
    @ParameterizedTest
    @MethodSource("seeds")
    void someRuleGivesThePriceOfEveryAuctionAndBothSidesAddUp(long seed) throws IOException {
        RandomCommands random = new RandomCommands(seed, seed % 2 == 0);
        assertThat(checkEveryAuction(
                        store(Stream.generate(random::next).limit(2000).collect(Collectors.joining("\n")))))
                .isPositive();
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void soItDoesInRecordedScenarios(Scenario scenario) throws IOException {
        TestExchange.store(data, 1, scenario.text());
        checkEveryAuction(new PastState(History.open(data), Progress.NONE));
    }

    /** Returns how many there are. */
    private int checkEveryAuction(PastState past) throws IOException {
        List<JsonNode> events = TestExchange.json(TestExchange.printed(
                out -> new JournalExport(History.open(data), Long.MAX_VALUE, Progress.NONE, out).writeEvents()));
        long block = 0;
        int auctions = 0;
        for (JsonNode event : events) {
            block = event.path("event").asText().equals("block_began")
                    ? event.get("height").asLong()
                    : block;
            if (event.path("kind").asText().equals("auction")) {
                AuctionExplanation auction = PastBook.of(event.get("market").asText(), past.atBlock(block), past)
                        .explainAuction(past);
                assertThat(ClearingRule.of(auction.clearing()))
                        .as("block %d: %s", block, auction)
                        .isNotEqualTo(ClearingRule.UNKNOWN);
                for (String side : List.of("buy", "sell")) {
                    assertThat(auction.orders().stream()
                                    .filter(order -> order.side().equals(side))
                                    .map(AuctionExplanation.AuctionOrder::filled)
                                    .reduce(BigDecimal.ZERO, BigDecimal::add))
                            .isEqualByComparingTo(event.get("quantity").asText());
                }
                auctions++;
            }
        }
        return auctions;
    }

    private PastState store(String commands) throws IOException {
        TestExchange.store(data, commands);
        return new PastState(History.open(data), Progress.NONE);
    }
}
