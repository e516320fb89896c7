package io.uncross.client;

import io.uncross.protocol.sbe.MarginMode;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The calls about what backs positions, from {@link Client#margin}. */
public final class MarginCalls {
    private final ClientCalls calls;

    MarginCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** With {@code CROSS}, one balance stands behind all the subaccount's positions of each quote denom. */
    public CompletableFuture<Answer> setMode(long subaccount, MarginMode mode) {
        return calls.call(
                "set_margin_mode",
                text -> text.subaccount("subaccount", subaccount).word("mode", mode));
    }

    /** The pools that have a position or an order, at the present mark prices. In any other, all that is available is free. */
    public CompletableFuture<List<MarginPool>> pools() {
        return calls.call("list_pools", text -> {}, ResultDecoder::pools);
    }

    /** The numbers of the subaccounts that are in cross mode. */
    public CompletableFuture<List<Long>> crossSubaccounts() {
        return calls.call(
                "list_pools",
                text -> {},
                (results, answer) -> ResultDecoder.rows(answer, new MarginModeUpdateDecoder())
                        .map(row -> row.subaccount().number())
                        .toList());
    }

    /** Moves money from a subaccount's balance into its position. */
    public CompletableFuture<Answer> increase(long subaccount, String market, BigDecimal amount) {
        return calls.call(
                "increase_position_margin",
                text -> move(text, subaccount, market, amount).subaccount("to", subaccount));
    }

    /** Moves money from a subaccount's balance into the position of any subaccount, written as {@code bob/1}. */
    public CompletableFuture<Answer> increase(long from, String to, String market, BigDecimal amount) {
        return calls.call(
                "increase_position_margin",
                text -> move(text, from, market, amount).text("to", to));
    }

    /** Moves money from a subaccount's position into its balance. */
    public CompletableFuture<Answer> decrease(long subaccount, String market, BigDecimal amount) {
        return calls.call(
                "decrease_position_margin",
                text -> move(text, subaccount, market, amount).subaccount("to", subaccount));
    }

    /** Moves money from a subaccount's position into the balance of any subaccount, written as {@code bob/1}. */
    public CompletableFuture<Answer> decrease(long from, String to, String market, BigDecimal amount) {
        return calls.call(
                "decrease_position_margin",
                text -> move(text, from, market, amount).text("to", to));
    }

    /** Closes a position that is past its liquidation price against the book. Its subaccount is written as {@code bob/1}. */
    public CompletableFuture<Answer> liquidate(String subaccount, String market) {
        return calls.call("liquidate_position", text -> position(text, subaccount, market));
    }

    /** The same, with a limit order of this account to take the position over. */
    public CompletableFuture<Answer> liquidate(String subaccount, String market, Order order) {
        if (order.atMarket) {
            throw new IllegalArgumentException("a liquidation takes only a limit order, and this is a market order");
        }
        return calls.call(
                "liquidate_position",
                text -> position(text, subaccount, market)
                        .object("order", new TypedRequest.PlaceOrder(order)::describe));
    }

    private static RequestText move(RequestText text, long from, String market, BigDecimal amount) {
        return text.subaccount("from", from).text("market", market).number("amount", amount);
    }

    private static RequestText position(RequestText text, String subaccount, String market) {
        return text.text("subaccount", subaccount).text("market", market);
    }
}
