package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.LiveOrder;
import io.uncross.client.Order;
import io.uncross.client.RefusalException;
import io.uncross.protocol.io.InputException;
import io.uncross.protocol.sbe.OrderType;
import io.uncross.protocol.session.SigningKey;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Makes typed calls on one node, and sends the same commands as lines of JSON to its twin. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TypedClientTest {
    private static final String BID = "'op':'create_spot_limit_order','subaccount':'alice/0','market':'ETH/USDT',"
            + "'side':'buy','quantity':'1',";
    private static final String CANCEL = "'op':'cancel_spot_order','subaccount':'alice/0','market':'ETH/USDT',";
    private static final String DEPOSIT = "'op':'deposit','subaccount':'alice/1',";
    private static final String ACCEPTED = "";

    private record Case(Function<Client, CompletableFuture<?>> typed, String fields, String expected) {}

    private final List<Case> cases = new ArrayList<>();

    @TempDir
    private Path folder;

    @Test
    void eachCallEndsAsItsTextFormDoesThoughNoneWaitsForTheOneBefore() {
        try (TestNode typedNode = new TestNode(folder.resolve("typed"));
                TestNode textNode = new TestNode(folder.resolve("text"))) {
            SigningKey typedKey = typedNode.trader("alice");
            SigningKey textKey = textNode.trader("alice");
            addOrders();
            addCancels(placeFromAnotherSession(typedNode, typedKey), placeFromAnotherSession(textNode, textKey));
            addTransfers();
            Client typed = typedNode.connect(typedKey);
            Client text = textNode.connect(textKey);

            List<CompletableFuture<?>> results = new ArrayList<>();
            cases.forEach(each -> results.add(each.typed.apply(typed)));

            for (int i = 0; i < cases.size(); i++) {
                Case each = cases.get(i);
                String outcome = results.get(i).handle(TypedClientTest::outcome).join();
                assertThat(outcome).as(each.fields).isEqualTo(textOutcome(text, each.fields));
                assertThat(outcome).as(each.fields).contains(each.expected);
                assertThat(results.get(i).isCompletedExceptionally())
                        .as(outcome)
                        .isEqualTo(!each.expected.equals(ACCEPTED));
            }
            assertThat(typed.balances().join()).isEqualTo(text.balances().join());
        }
    }

    private void addOrders() {
        Order bid = Order.buy(MARKET, ONE, TEN);
        place(bid.cid("é\"1"), "'price':'10','cid':'é\\'1'", ACCEPTED);
        place(bid.cid("é\"1"), "'price':'10','cid':'é\\'1'", "duplicate_cid");
        place(bid.feeRecipient("agent"), "'price':'10','fee_recipient':'agent'", ACCEPTED);
        place(bid.feeRecipient("agnet"), "'price':'10','fee_recipient':'agnet'", "did you mean \"agent\"");
        place(bid.feeRecipient("a".repeat(200)), "'price':'10','fee_recipient':'" + "a".repeat(200) + "'", "aaa...");
        place(
                bid.type(OrderType.POST_ONLY).expirationBlock(9),
                "'price':'10','type':'post_only','expiration_block':9",
                ACCEPTED);
        place(bid.expirationBlock(-5), "'price':'10','expiration_block':-5", "expiration_block \"-5\"");
        place(bid.expirationBlock(Long.MIN_VALUE), "'price':'10','expiration_block':" + Long.MIN_VALUE, "out of range");
        place(bid.triggerPrice(TEN), "'price':'10','trigger_price':'10'", "trigger_price \"10\"");
        place(bid.margin(TEN), "'price':'10','margin':'10'", "unknown field \"margin\"");
        place(bid.reduceOnly(), "'price':'10','reduce_only':true", "unknown field \"reduce_only\"");
        place(bid.cid("c".repeat(38)), "'price':'10','cid':'" + "c".repeat(38) + "'", "cid \"ccc");
        place(bid.cid("c".repeat(50)), "'price':'10','cid':'" + "c".repeat(50) + "'", "cid \"ccc");
        place(bid.cid("a\0"), "'price':'10','cid':'a\\u0000'", "U+0000 is not valid text");
        place(bid.cid("\uD83D"), "'price':'10','cid':'\uD83D'", "half of a surrogate pair");
        priced("1E+1", ACCEPTED);
        priced("10." + "0".repeat(220), ACCEPTED);
        priced("10." + "0".repeat(300), "longer than the limit of 256");
        priced("10.0050", "price \"10.0050\"");
        priced("10." + "3".repeat(30), "price \"10.333");
        priced("1E+190", "price \"1E+190\"");
        add(
                client -> client.place(Order.sell("ETH/USD", ONE, TEN).atMarket()),
                "'op':'create_spot_market_order','subaccount':'alice/0','market':'ETH/USD','side':'sell',"
                        + "'quantity':'1','price':'10'",
                "did you mean \"ETH/USDT\"");
    }

    private void addCancels(LiveOrder order, LiveOrder twin) {
        assertThat(order).isEqualTo(twin);
        String byHash = CANCEL + "'order_hash':'" + order.hash() + "'";
        add(client -> client.cancelByHash(0, MARKET, order.hash()), byHash, ACCEPTED);
        add(client -> client.cancelByHash(0, MARKET, order.hash()), byHash, "unknown_order: order_hash");
        add(client -> client.cancelByHash(0, MARKET, "0x12"), CANCEL + "'order_hash':'0x12'", "\"0x12\"");
        add(client -> client.cancel(order), CANCEL + "'order_id':" + order.id(), "unknown_order: order_id");
        add(client -> client.cancelByCid(0, MARKET, "é\"1"), CANCEL + "'cid':'é\\'1'", ACCEPTED);
        add(client -> client.cancelByCid(0, MARKET, "other"), CANCEL + "'cid':'other'", "cid \"other\"");
        add(Client::cancelAll, "'op':'cancel_all_orders'", ACCEPTED);
        add(client -> client.book("ETH"), "'op':'show_book','market':'ETH'", "unknown_market");
    }

    private void addTransfers() {
        String withdraw = "'op':'withdraw','subaccount':'alice/2','denom':'usdt','amount':'10'";
        add(client -> client.withdraw(2, "usdt", TEN), withdraw, "insufficient_funds");
        add(client -> client.deposit(1, "usdt", TEN), DEPOSIT + "'denom':'usdt','amount':'10'", ACCEPTED);
        add(
                client -> client.transfer(1, 2, "usdt", TEN),
                "'op':'subaccount_transfer','from':'alice/1','to':'alice/2','denom':'usdt','amount':'10'",
                ACCEPTED);
        add(client -> client.withdraw(2, "usdt", TEN), withdraw, ACCEPTED);
        add(client -> client.deposit(1, "USDT", TEN), DEPOSIT + "'denom':'USDT','amount':'10'", "did you mean");
        add(
                client -> client.deposit(1L << 32, "usdt", TEN),
                "'op':'deposit','subaccount':'alice/4294967296','denom':'usdt','amount':'10'",
                "needs a subaccount number");
    }

    /** The order, and the accounts that this opens, are ones that a later session has to look up. */
    private static LiveOrder placeFromAnotherSession(TestNode node, SigningKey key) {
        node.ok("{'op':'open_account','account':'broker'}");
        node.ok("{'op':'open_account','account':'agent'}");
        return node.connect(key)
                .place(Order.buy(MARKET, ONE, ONE).feeRecipient("broker"))
                .join();
    }

    private void priced(String price, String expected) {
        place(Order.buy(MARKET, ONE, new BigDecimal(price)), "'price':'" + price + "'", expected);
    }

    private void place(Order order, String fields, String expected) {
        add(client -> client.place(order), BID + fields, expected);
    }

    private void add(Function<Client, CompletableFuture<?>> typed, String fields, String expected) {
        cases.add(new Case(typed, fields, expected));
    }

    private static String outcome(Object result, Throwable failure) {
        if (failure != null) {
            return failure.getClass().getSimpleName() + " " + failure.getMessage();
        }
        return result instanceof LiveOrder order ? order.id() + " " + order.hash() : ((Answer) result).json();
    }

    private static String textOutcome(Client client, String fields) {
        try {
            return client.send("{" + fields.replace('\'', '"') + "}")
                    .handle((answer, failure) -> failure == null ? textOutcome(answer) : outcome(null, failure))
                    .join();
        } catch (InputException e) {
            return outcome(null, e);
        }
    }

    private static String textOutcome(Answer answer) {
        if (!answer.ok()) {
            return RefusalException.class.getSimpleName() + " " + answer.field("error") + ": "
                    + answer.field("message");
        }
        return answer.field("order_hash").isEmpty()
                ? answer.json()
                : answer.field("order_id") + " " + answer.field("order_hash");
    }
}
