package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ListBalancesEncoder;
import io.uncross.protocol.sbe.ListNamesEncoder;
import io.uncross.protocol.sbe.ListOrdersEncoder;
import io.uncross.protocol.sbe.ListPositionsEncoder;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
    private static final int MAX_QUEUED_CALLBACKS = 1 << 20;

    private final ClientThread thread;
    private final AsyncSession session;
    private final String account;
    private final ExecutorService listeners =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_QUEUED_CALLBACKS));

    private Client(ClientThread thread, SessionOptions options) {
        this.thread = thread;
        session = new AsyncSession(options);
        thread.add(session);
        try {
            account = session.connected().join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof InterruptedException) {
                close();
                throw Connector.interrupted();
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Starts a media driver and a thread, and logs on. Throws a {@link SessionException} if it cannot, or is interrupted. */
    public static Client connect(SessionOptions options) {
        return new Client(new ClientThread(options.idle), options);
    }

    /** Logs on another session, with any key, that shares this client's driver and thread. */
    public Client connectAnother(SessionOptions options) {
        return new Client(thread, options);
    }

    /** The name of the key's account; empty with no key. */
    public String account() {
        return account;
    }

    /** Completes when the order is accepted. It trades when its block ends: see {@link #onFill}. */
    public CompletableFuture<LiveOrder> place(Order order) {
        return call(new TypedRequest.PlaceOrder(requireNonNull(order)), ResultDecoder::placed);
    }

    public CompletableFuture<Answer> cancel(LiveOrder order) {
        return call(new TypedRequest.CancelOrder(order.subaccount(), order.market(), order.id(), null, null));
    }

    public CompletableFuture<Answer> cancelByCid(long subaccount, String market, String cid) {
        return call(new TypedRequest.CancelOrder(subaccount, market, null, cid, null));
    }

    /** Works for any live order of the account, whoever placed it. */
    public CompletableFuture<Answer> cancelByHash(long subaccount, String market, String hash) {
        return call(new TypedRequest.CancelOrder(subaccount, market, null, null, hash));
    }

    public CompletableFuture<Answer> cancelAll() {
        return call(new TypedRequest.NoArguments(CancelAllOrdersEncoder.TEMPLATE_ID));
    }

    /** Moves money from the wallet to a subaccount. */
    public CompletableFuture<Answer> deposit(long subaccount, String denom, BigDecimal amount) {
        return call(new TypedRequest.Deposit(subaccount, requireNonNull(denom), requireNonNull(amount)));
    }

    /** Moves money from a subaccount to the wallet. */
    public CompletableFuture<Answer> withdraw(long subaccount, String denom, BigDecimal amount) {
        return call(new TypedRequest.Withdraw(subaccount, requireNonNull(denom), requireNonNull(amount)));
    }

    /** Moves money between two subaccounts of this account. */
    public CompletableFuture<Answer> transfer(long from, long to, String denom, BigDecimal amount) {
        return call(new TypedRequest.Transfer(from, to, requireNonNull(denom), requireNonNull(amount)));
    }

    public CompletableFuture<List<Balance>> balances() {
        return call(new TypedRequest.NoArguments(ListBalancesEncoder.TEMPLATE_ID), ResultDecoder::balances);
    }

    public CompletableFuture<List<LiveOrder>> orders() {
        return call(new TypedRequest.NoArguments(ListOrdersEncoder.TEMPLATE_ID), ResultDecoder::orders);
    }

    public CompletableFuture<List<Position>> positions() {
        return call(new TypedRequest.NoArguments(ListPositionsEncoder.TEMPLATE_ID), ResultDecoder::positions);
    }

    public CompletableFuture<List<Market>> markets() {
        return call(new TypedRequest.NoArguments(ListNamesEncoder.TEMPLATE_ID), ResultDecoder::markets);
    }

    public CompletableFuture<Book> book(String market) {
        return call(new TypedRequest.ShowBook(market), ResultDecoder::book);
    }

    /**
     * Sends any command or query, as a line of a command file. The exchange's refusal is an answer here, not a failure.
     * One that the node is too old to read is not sent, and fails with a {@link RefusalException}.
     */
    public CompletableFuture<Answer> send(String json) {
        TextCommand command = TextCommand.parse(json);
        return request(commands -> commands.offer(command), (results, answer) -> answer);
    }

    /** The same for an SBE message, which is copied. */
    public CompletableFuture<Answer> send(DirectBuffer buffer, int offset, int length) {
        byte[] copy = new byte[length];
        buffer.getBytes(offset, copy);
        return request(commands -> commands.offer(new UnsafeBuffer(copy), 0, length), (results, answer) -> answer);
    }

    /** Sets the one listener that is told of each fill of the account from now on, in order. */
    public void onFill(Consumer<Fill> listener) {
        session.onFill(fill -> listeners.execute(() -> listener.accept(fill)));
    }

    /**
     * Follows the best levels of a market, with or without a key. A listener that is busy skips to the latest book.
     *
     * @return the first book
     */
    public CompletableFuture<Book> follow(String market, int depth, Consumer<Book> listener) {
        CompletableFuture<Book> first = new InterruptibleFuture<>();
        Predicate<CommandSession> subscribe = commands -> {
            commands.session().subscribe(market, new BookSubscriber(depth, listener, first));
            return true;
        };
        return submit(new AsyncSession.Call<>(subscribe, null, first));
    }

    /** Gives calls that are under way up to 5 seconds to be answered, and logs out. An interrupted thread waits for
     * that for at most a second. */
    @Override
    public void close() {
        session.close();
        if (!thread.isCurrent()) {
            awaitClosing(session.ended().thenCompose(why -> thread.endIfEnding()));
        }
    }

    private static void awaitClosing(CompletableFuture<?> closed) {
        try {
            closed.get();
        } catch (InterruptedException e) {
            // A program often ends right after an interrupt, and the logout should leave first.
            closed.completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException("the client could not close", e);
        }
    }

    private CompletableFuture<Answer> call(TypedRequest request) {
        return call(request, (results, answer) -> answer);
    }

    private <T> CompletableFuture<T> call(TypedRequest request, BiFunction<ResultDecoder, Answer, T> read) {
        return request(commands -> commands.offerTyped(request), (results, answer) -> {
            if (!answer.ok()) {
                throw new RefusalException(answer.error(), answer.field("message"));
            }
            return read.apply(results, answer);
        });
    }

    private <T> CompletableFuture<T> request(
            Predicate<CommandSession> send, BiFunction<ResultDecoder, Answer, T> read) {
        if (account.isEmpty()) {
            throw new IllegalStateException("a client with no key can only follow markets");
        }
        return submit(new AsyncSession.Call<>(send, read, new InterruptibleFuture<>()));
    }

    private <T> CompletableFuture<T> submit(AsyncSession.Call<T> call) {
        CompletableFuture<T> result = session.submit(call);
        thread.wake();
        return result;
    }

    private final class BookSubscriber implements MarketListener {
        private final int depth;
        private final Consumer<Book> listener;
        private final CompletableFuture<Book> first;
        private final AtomicReference<@Nullable Book> unseen = new AtomicReference<>();

        BookSubscriber(int depth, Consumer<Book> listener, CompletableFuture<Book> first) {
            this.depth = depth;
            this.listener = listener;
            this.first = first;
        }

        @Override
        public void onChange(MarketView market) {
            Book book = new Book(market.bids().best(depth), market.asks().best(depth));
            if (unseen.getAndSet(book) == null) {
                listeners.execute(() -> listener.accept(unseen.getAndSet(null)));
            }
            first.complete(book);
        }

        @Override
        public void onUnknownMarket(MarketView market) {
            first.completeExceptionally(
                    new RefusalException(ErrorCode.UNKNOWN_MARKET, "no market has the ticker " + market.ticker()));
        }
    }
}
