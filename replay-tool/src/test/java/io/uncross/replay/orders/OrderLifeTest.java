package io.uncross.replay.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.journal.History;
import io.uncross.replay.PerpetualFlow;
import io.uncross.replay.Progress;
import io.uncross.replay.TestExchange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrderLifeTest {
    private static final String MORE = """
        {"op":"begin_block","time":4000}
        {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"2000.001",
         "quantity":"1","cid":"q"}
        {"op":"batch_create_spot_limit_orders","sender":"alice","orders":[
         {"subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"2000","quantity":"2","cid":"q"},
         {"subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"2000","quantity":"999","cid":"{by}$1"}]}
        {"op":"end_block"}
        {"op":"begin_block","time":5000}
        {"op":"reduce_order","subaccount":"alice/1","market":"ETH/USDT","cid":"q","quantity":"0.5"}
        {"op":"replace_order","subaccount":"alice/1","market":"ETH/USDT","cid":"q","price":"2001"}
        {"op":"mass_cancel","market":"ETH/USDT"}
        {"op":"end_block"}
        """;

    private static History history;
    private static List<JsonNode> answers;

    @BeforeAll
    static void trade(@TempDir Path data) throws IOException {
        answers = TestExchange.store(data, TestExchange.SPOT + MORE);
        history = History.open(data);
    }

    @Test
    void aCidHasItsRefusalItsTurnAndWhoCancelledIt() throws IOException {
        assertThat(life(history, OrderSelector.byCid("alice", "q")))
                .containsExactly(
                        "0 refused: create_spot_limit_order by alice: invalid_price (price must be a multiple of the market's tick 0.01)",
                        "5 accepted: limit order of alice/1 to buy 2 ETH/USDT at 2000, cid \"q\", from batch_create_spot_limit_orders by alice",
                        "5 queued: it waits for the auction, behind 1 order for 1",
                        "5 rested: 2 joins the book, behind 1 order for 1",
                        "5 reduced: 0.5 is taken off in reduce_order by alice; 1.5 is left and keeps its turn",
                        "5 replaced: order 6 takes its place, in replace_order by alice",
                        "6 accepted: limit order of alice/1 to buy 1.5 ETH/USDT at 2001, cid \"q\", from replace_order by alice",
                        "6 queued: it waits for the auction, first in line",
                        "6 cancelled: with 1.5 unfilled, in mass_cancel by the operator: requested (the command asked for it)");
    }

    @Test
    void onlyTheItemThatFailedIsRefused() throws IOException {
        assertThat(life(history, OrderSelector.byCid("alice", "{by}$1")))
                .singleElement()
                .asString()
                .contains("insufficient_funds");
    }

    @Test
    void anIdOrAHashFindsTheSameLifeAndFollowsAReplacement() throws IOException {
        String hash = answers.stream()
                .filter(answer -> answer.has("order_hash"))
                .findFirst()
                .orElseThrow()
                .get("order_hash")
                .asText();
        assertThat(life(history, new OrderSelector("", "", 0, hash)))
                .isEqualTo(life(history, OrderSelector.byCid("alice", "a1")))
                .contains("1 filled: 2 at 2000 as taker, with a fee of 8 (fill 2-0); 1 is left");
        assertThat(life(history, new OrderSelector("", "", 5, "")))
                .isEqualTo(life(history, OrderSelector.byCid("alice", "q")).subList(1, 9));
    }

    @Test
    void anOrderThatNobodySentIsAnError() {
        assertThatThrownBy(() -> life(history, OrderSelector.byCid("bob", "q")))
                .hasMessage("the journal has no order of \"bob\" with the cid \"q\"");
        assertThatThrownBy(() -> life(history, OrderSelector.byCid("alise", "q")))
                .hasMessageContaining("did you mean \"alice\"");
    }

    @Test
    void aStopIsFollowedThroughItsTriggerAndAnOpenOrderSaysSo(@TempDir Path data) throws IOException {
        TestExchange.store(data, PerpetualFlow.OPENING + """
            {"op":"begin_block","time":"2024-01-01T09:30:02Z"}
            {"op":"create_derivative_market_order","subaccount":"alice/1","market":"PERP","side":"sell","price":"91",
             "quantity":"4","reduce_only":true,"type":"stop","trigger_price":"97"}
            {"op":"relay_price","sender":"carol","base":"ETH","quote":"USD","price":"96"}
            {"op":"end_block"}
            """);
        assertThat(life(History.open(data), new OrderSelector("", "", 4, "")))
                .extracting(step -> step.split(":", -1)[0])
                .containsExactly("4 accepted", "4 triggered", "5 accepted", "5 filled");
        assertThat(life(History.open(data), OrderSelector.byCid("carol", "bid")))
                .endsWith("3 open: 6 is still unfilled where the journal ends");
    }

    private static List<String> life(History journal, OrderSelector selector) throws IOException {
        List<String> steps = new ArrayList<>();
        new OrderLife(selector, step -> steps.add(step.orderId() + " " + step.step() + ": " + step.text()))
                .tell(journal, Progress.NONE);
        return steps;
    }
}
