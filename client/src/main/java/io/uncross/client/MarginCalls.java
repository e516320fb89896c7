/** The calls about what backs positions, from {@link Client#margin}. */
public final class MarginCalls {
private final ClientCalls calls;

MarginCalls(ClientCalls calls) { this.calls = calls; }

/** Moves money from a subaccount's balance into its position. */
public CompletableFuture<Answer> increase(long subaccount, String market, BigDecimal amount) { return calls.call("increase_position_margin", text -> move(text, subaccount, market, amount).subaccount("to", subaccount)); }

/** Moves money from a subaccount's balance into the position of any subaccount, written as {@code bob/1}. */
public CompletableFuture<Answer> increase(long from, String to, String market, BigDecimal amount) { return calls.call("increase_position_margin", text -> move(text, from, market, amount).text("to", to)); }

/** Moves money from a subaccount's position into its balance. */
public CompletableFuture<Answer> decrease(long subaccount, String market, BigDecimal amount) { return calls.call("decrease_position_margin", text -> move(text, subaccount, market, amount).subaccount("to", subaccount)); }

/** Moves money from a subaccount's position into the balance of any subaccount, written as {@code bob/1}. */
public CompletableFuture<Answer> decrease(long from, String to, String market, BigDecimal amount) { return calls.call("decrease_position_margin", text -> move(text, from, market, amount).text("to", to)); }

/** Closes a position that is past its liquidation price against the book. Its subaccount is written as {@code bob/1}. */
public CompletableFuture<Answer> liquidate(String subaccount, String market) { return calls.call("liquidate_position", text -> position(text, subaccount, market)); }

/** The same, with a limit order of this account to take the position over. */
public CompletableFuture<Answer> liquidate(String subaccount, String market, Order order) {
if (order.atMarket) { throw new IllegalArgumentException("a liquidation takes only a limit order, and this is a market order"); }
return calls.call("liquidate_position", text -> position(text, subaccount, market).object("order", new TypedRequest.PlaceOrder(order)::describe)); }

/** Halts a market because of a position whose loss cannot be covered. */
public CompletableFuture<Answer> emergencySettle(String subaccount, String market) { return calls.call("emergency_settle_market", text -> position(text, subaccount, market)); }

private static RequestText move(RequestText text, long from, String market, BigDecimal amount) { return text.subaccount("from", from).text("market", market).number("amount", amount); }

private static RequestText position(RequestText text, String subaccount, String market) { return text.text("subaccount", subaccount).text("market", market); }
}
