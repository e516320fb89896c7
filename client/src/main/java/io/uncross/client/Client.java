package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.ListBalancesEncoder;
import io.uncross.protocol.sbe.ListNamesEncoder;
import io.uncross.protocol.sbe.ListOrdersEncoder;
import io.uncross.protocol.sbe.ListPositionsEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Trades with futures and exact decimals. Any thread may use it, and calls reach the exchange in the order made.
 *
 * <pre>{@code
 * try (Client client = Client.connect(SessionOptions.to("127.0.0.1:7410").key(Path.of("alice.key")))) {
 *     client.deposit(0, "USDT", new BigDecimal("1000")).join();
 *     LiveOrder order = client.place(Order.buy("INJ/USDT", new BigDecimal("2"), new BigDecimal("9.5"))).join();
 * }
 * }</pre>
 *
 * <p>A typed call fails its future with a {@link RefusalException} if it is refused, and any call with a {@link
 * SessionException} if the session has failed. Futures complete on the client's own thread, so a stage that blocks must
 * be added with an {@code Async} method. Listeners have another thread, and may block.
 *
 * <p>An interrupt ends a future's {@code join} with a {@link CompletionException}, as it ends {@code get}. The call itself
 * goes on, and may still be applied.
 */
public final class Client implements AutoCloseable {

    private final AccountListeners listeners = new AccountListeners();
    private final ClientCalls calls;
    private final MarketFollowers followers;

    private Client(ClientThread thread, SessionOptions options) {
        calls = new ClientCalls(thread, options, listeners);
        followers = new MarketFollowers(calls, listeners);
    }

    /** Starts a media driver and a thread, and logs on. Throws a {@link SessionException} if it cannot, or is interrupted. */
    public static Client connect(SessionOptions options) {
        return new Client(new ClientThread(options.idle), options);
    }

    /** Logs on another session, with any key, that shares this client's driver and thread. */
    public Client connectAnother(SessionOptions options) {
        return new Client(calls.thread(), options);
    }

    /** The name of the key's account; empty with no key. */
    public String account() {
        return calls.account();
    }

    /** Completes when the order is accepted. It trades when its block ends: see {@link #onFill}. */
    public CompletableFuture<LiveOrder> place(Order order) {
        return calls.call(new TypedRequest.PlaceOrder(requireNonNull(order)), ResultDecoder::placed);
    }

    public CompletableFuture<Answer> cancel(LiveOrder order) {
        return calls.call(new TypedRequest.CancelOrder(order.subaccount(), order.market(), order.id(), null, null));
    }

    public CompletableFuture<Answer> cancel(OrderRef order) {
        return calls.call(order.cancel);
    }

    public CompletableFuture<Answer> cancelByCid(long subaccount, String market, String cid) {
        return calls.call(new TypedRequest.CancelOrder(subaccount, market, null, cid, null));
    }

    /** Works for any live order of the account, whoever placed it. */
    public CompletableFuture<Answer> cancelByHash(long subaccount, String market, String hash) {
        return calls.call(new TypedRequest.CancelOrder(subaccount, market, null, null, hash));
    }

    public CompletableFuture<Answer> cancelAll() {
        return calls.call(new TypedRequest.NoArguments(CancelAllOrdersEncoder.TEMPLATE_ID));
    }

    /** Cancels the account's limit and conditional orders that fit the filter, and gives their number. */
    public CompletableFuture<Integer> massCancel(CancelFilter filter) {
        return calls.call(
                "mass_cancel", filter::describe, (results, answer) -> Integer.valueOf(answer.field("cancelled_count")));
    }

    /**
     * Sets the dead man's switch: unless this is called again in time, the exchange cancels all the account's orders but its
     * reduce-only conditional ones. The delay is in whole seconds and at most a day. Zero turns it off.
     */
    public CompletableFuture<Answer> cancelAllAfter(Duration delay) {
        BigDecimal seconds = BigDecimal.valueOf(delay.getSeconds()).add(BigDecimals.of(delay.getNano(), 9));
        return calls.call("cancel_all_after", text -> text.number("seconds", seconds));
    }

    /** Moves what is left of a limit order to another price. The new order has a new id. If it is refused, the old one stays. */
    public CompletableFuture<LiveOrder> replace(OrderRef order, BigDecimal price) {
        return calls.call(new Replacement(order.cancel, requireNonNull(price), null, null), ResultDecoder::placed);
    }

    /** The same with another quantity. */
    public CompletableFuture<LiveOrder> replace(OrderRef order, BigDecimal price, BigDecimal quantity) {
        return calls.call(
                new Replacement(order.cancel, requireNonNull(price), requireNonNull(quantity), null),
                ResultDecoder::placed);
    }

    /** The same with another margin, for a derivative order. */
    public CompletableFuture<LiveOrder> replace(
            OrderRef order, BigDecimal price, BigDecimal quantity, BigDecimal margin) {
        return calls.call(
                new Replacement(order.cancel, requireNonNull(price), requireNonNull(quantity), requireNonNull(margin)),
                ResultDecoder::placed);
    }

    /** Takes a quantity off an order, which keeps its id and its turn, and gives what is left. Taking off all of it cancels it. */
    public CompletableFuture<BigDecimal> reduce(OrderRef order, BigDecimal quantity) {
        return calls.call(
                "reduce_order",
                text -> order.cancel.describe(text.number("quantity", quantity)),
                (results, answer) -> new BigDecimal(answer.field("unfilled")));
    }

    /** Sends a batch as one command. The future fails only if the whole is refused, as it is for a malformed item. */
    public CompletableFuture<BatchResult> submit(OrderBatch batch) {
        BatchCommand command = batch.toCommand();
        return calls.callByKinds(command::write, command::read);
    }

    /** Moves money from the wallet to a subaccount. */
    public CompletableFuture<Answer> deposit(long subaccount, String denom, BigDecimal amount) {
        return calls.call(new TypedRequest.Deposit(subaccount, requireNonNull(denom), requireNonNull(amount)));
    }

    /** Moves money from the wallet to any subaccount, written as {@code bob/1}. */
    public CompletableFuture<Answer> depositTo(String subaccount, String denom, BigDecimal amount) {
        return calls.call(
                "deposit",
                text -> text.text("subaccount", subaccount).text("denom", denom).number("amount", amount));
    }

    /** Moves money from a subaccount to the wallet. */
    public CompletableFuture<Answer> withdraw(long subaccount, String denom, BigDecimal amount) {
        return calls.call(new TypedRequest.Withdraw(subaccount, requireNonNull(denom), requireNonNull(amount)));
    }

    /** Moves money between two subaccounts of this account. */
    public CompletableFuture<Answer> transfer(long from, long to, String denom, BigDecimal amount) {
        return calls.call(new TypedRequest.Transfer(from, to, requireNonNull(denom), requireNonNull(amount)));
    }

    /**
     * Moves money from a subaccount to any other, written as {@code bob/1}.
     *
     * @param reference names the transfer, so that sending it again is refused; or null
     */
    public CompletableFuture<Answer> transferTo(
            long from, String to, String denom, BigDecimal amount, @Nullable String reference) {
        return calls.call(
                "external_transfer",
                text -> text.subaccount("from", from)
                        .text("to", to)
                        .text("denom", denom)
                        .number("amount", amount)
                        .text("reference", reference));
    }

    public MarginCalls margin() {
        return new MarginCalls(calls);
    }

    public InsuranceCalls insurance() {
        return new InsuranceCalls(calls);
    }

    public StakeCalls staking() {
        return new StakeCalls(calls);
    }

    public GovernanceCalls governance() {
        return new GovernanceCalls(calls);
    }

    public QueryCalls queries() {
        return new QueryCalls(calls);
    }

    public OracleCalls oracle() {
        return new OracleCalls(calls);
    }

    public CompletableFuture<List<Balance>> balances() {
        return calls.call(new TypedRequest.NoArguments(ListBalancesEncoder.TEMPLATE_ID), ResultDecoder::balances);
    }

    public CompletableFuture<List<LiveOrder>> orders() {
        return calls.call(new TypedRequest.NoArguments(ListOrdersEncoder.TEMPLATE_ID), ResultDecoder::orders);
    }

    public CompletableFuture<List<Position>> positions() {
        return calls.call(new TypedRequest.NoArguments(ListPositionsEncoder.TEMPLATE_ID), ResultDecoder::positions);
    }

    public CompletableFuture<List<Market>> markets() {
        return calls.call(new TypedRequest.NoArguments(ListNamesEncoder.TEMPLATE_ID), ResultDecoder::markets);
    }

    /** One market's terms, which can round a price or a quantity to the tick. */
    public CompletableFuture<Market> market(String ticker) {
        return calls.call(
                new TypedRequest.NoArguments(ListNamesEncoder.TEMPLATE_ID),
                (results, answer) -> results.market(answer, ticker));
    }

    public CompletableFuture<Book> book(String market) {
        return calls.call(new TypedRequest.ShowBook(market), ResultDecoder::book);
    }

    /**
     * Sends any command or query, as a line of a command file. The exchange's refusal is an answer here, not a failure.
     * One that the node is too old to read is not sent, and fails with a {@link RefusalException}.
     */
    public CompletableFuture<Answer> send(String json) {
        TextCommand command = TextCommand.parse(json);
        return calls.request(commands -> commands.offer(command), (results, answer) -> answer);
    }

    /** The same for an SBE message, which is copied. */
    public CompletableFuture<Answer> send(DirectBuffer buffer, int offset, int length) {
        byte[] copy = new byte[length];
        buffer.getBytes(offset, copy);
        return calls.request(
                commands -> commands.offer(new UnsafeBuffer(copy), 0, length), (results, answer) -> answer);
    }

    /** Sets the one listener that is told of each fill of the account from now on, in order. */
    public void onFill(Consumer<Fill> listener) {
        listeners.set(Fill.class, listener);
    }

    /** The same for each step in the life of an order. */
    public void onOrder(Consumer<OrderUpdate> listener) {
        listeners.set(OrderUpdate.class, listener);
    }

    /** The same for each balance that has changed. It comes at the end of the block, with the final amounts. */
    public void onBalance(Consumer<Balance> listener) {
        listeners.set(Balance.class, listener);
    }

    /** The same for each position that has changed. One that is closed has the quantity 0. */
    public void onPosition(Consumer<Position> listener) {
        listeners.set(Position.class, listener);
    }

    /** The same for each liquidation of a position of the account. */
    public void onLiquidation(Consumer<LiquidationReport> listener) {
        listeners.set(LiquidationReport.class, listener);
    }

    /** The same for each deleveraging. */
    public void onDeleveraging(Consumer<DeleveragingReport> listener) {
        listeners.set(DeleveragingReport.class, listener);
    }

    /** Sets the one listener that gets every {@link AccountEvent}, a command at a time and with its position. */
    public void onReport(Consumer<Report> listener) {
        listeners.setReportHandler(listeners.queueFor(listener));
    }

    /**
     * The same, but it first gets the past reports, as from {@link #reportsSince}. None is left out, and none comes twice. If the
     * future fails, the listener gets no more.
     */
    public CompletableFuture<Long> onReport(Since since, Consumer<Report> listener) {
        return calls.readPast(since, listener, PastReportReader::thenLive);
    }

    /**
     * Gives a listener the account's reports from a position or a time until now, whichever session caused them. Other calls go on
     * meanwhile. The future completes on the listeners' thread, so no listener may wait for it.
     *
     * @return the position that they reach, or a {@link ReportsUnavailableException}
     */
    public CompletableFuture<Long> reportsSince(Since since, Consumer<Report> listener) {
        return calls.readPast(since, listener, reader -> {});
    }

    /** Sets the one listener that is told of the connection's state: the present one, and then each change. */
    public void onConnection(Consumer<ConnectionState> listener) {
        listeners.setConnectionListener(listener);
    }

    /**
     * Follows the best levels of a market, with or without a key. A listener that is busy skips to the latest book.
     *
     * @return the first book
     */
    public CompletableFuture<Book> follow(String market, int depth, Consumer<Book> listener) {
        return followers.books(market, depth, listener);
    }

    /** Follows a market's public trades, from when the future completes. Those during a lost connection are not repeated. */
    public CompletableFuture<Market> followTrades(String market, Consumer<MarketTrade> listener) {
        return followers.trades(market, listener);
    }

    /** Follows the mark price of a derivative market: the present one, and then each change. */
    public CompletableFuture<Market> followMarkPrice(String market, Consumer<BigDecimal> listener) {
        return followers.changes(
                market, view -> view.markPrice().map(BigDecimals::plain).orElse(null), listener);
    }

    /** Follows a perpetual's next funding time and expected rate in the same way. */
    public CompletableFuture<Market> followFunding(String market, Consumer<FundingSchedule> listener) {
        return followers.changes(market, ResultDecoder::funding, listener);
    }

    /**
     * Gives calls that are under way up to 5 seconds to be answered, and logs out. An interrupted thread waits for that for at most
     * a second.
     */
    @Override
    public void close() {
        calls.close();
    }
}
