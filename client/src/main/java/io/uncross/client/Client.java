package io.uncross.client;

import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.text.TextCommand;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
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
 */
public final class Client implements AutoCloseable {
    private static final int MAX_WAITING_NOTICES = 1 << 20;

    private final ClientThread thread;
    private final AsyncSession desk;
    private final String account;
    private final ExecutorService listeners =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_WAITING_NOTICES));

    private Client(ClientThread thread, SessionOptions options) {
        this.thread = thread;
        desk = new AsyncSession(options);
        thread.add(desk);
        try {
            account = desk.connected.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Starts a media driver and a thread, and logs on. Throws a {@link SessionException} if it cannot. */
    public static Client connect(SessionOptions options) {
        return new Client(new ClientThread(options.idle.get()), options);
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
        String suffix = order.atMarket ? "_market_order" : "_limit_order";
        return call(
                names -> new Op("create_" + family(names, order.market) + suffix)
                        .with("subaccount", subaccount(order.subaccount))
                        .with(order.fields),
                ResultDecoder::placed);
    }

    public CompletableFuture<Answer> cancel(LiveOrder order) {
        return cancel(order.subaccount(), order.market(), "order_id", Long.toString(order.id()));
    }

    public CompletableFuture<Answer> cancelByCid(long subaccount, String market, String cid) {
        return cancel(subaccount, market, "cid", cid);
    }

    /** Works for any live order of the account, whoever placed it. */
    public CompletableFuture<Answer> cancelByHash(long subaccount, String market, String hash) {
        return cancel(subaccount, market, "order_hash", hash);
    }

    public CompletableFuture<Answer> cancelAll() {
        return call(new Op("cancel_all_orders"));
    }

    /** Moves money from the wallet to a subaccount. */
    public CompletableFuture<Answer> deposit(long subaccount, String denom, BigDecimal amount) {
        return call(money("deposit", denom, amount).with("subaccount", subaccount(subaccount)));
    }

    /** Moves money from a subaccount to the wallet. */
    public CompletableFuture<Answer> withdraw(long subaccount, String denom, BigDecimal amount) {
        return call(money("withdraw", denom, amount).with("subaccount", subaccount(subaccount)));
    }

    /** Moves money between two subaccounts of this account. */
    public CompletableFuture<Answer> transfer(long from, long to, String denom, BigDecimal amount) {
        return call(money("subaccount_transfer", denom, amount)
                .with("from", subaccount(from))
                .with("to", subaccount(to)));
    }

    public CompletableFuture<List<Balance>> balances() {
        return call(names -> new Op("list_balances"), ResultDecoder::balances);
    }

    public CompletableFuture<List<LiveOrder>> orders() {
        return call(names -> new Op("list_orders"), ResultDecoder::orders);
    }

    public CompletableFuture<List<Position>> positions() {
        return call(names -> new Op("list_positions"), ResultDecoder::positions);
    }

    public CompletableFuture<List<Market>> markets() {
        return call(names -> new Op("list_names"), ResultDecoder::markets);
    }

    public CompletableFuture<Book> book(String market) {
        return call(names -> new Op("show_book").with("market", market), ResultDecoder::book);
    }

    /**
     * Sends any command or query, as a line of a command file. The exchange's refusal is an answer here, not a failure.
     * One that the node is too old to read is not sent, and fails with a {@link RefusalException}.
     */
    public CompletableFuture<Answer> send(String json) {
        TextCommand command = TextCommand.parse(json);
        return request(session -> session.offer(command), (values, answer) -> answer);
    }

    /** The same for an SBE message, which is copied. */
    public CompletableFuture<Answer> send(DirectBuffer buffer, int offset, int length) {
        byte[] copy = new byte[length];
        buffer.getBytes(offset, copy);
        return request(session -> session.offer(new UnsafeBuffer(copy), 0, length), (values, answer) -> answer);
    }

    /** Sets the one listener that is told of each fill of the account from now on, in order. */
    public void onFill(Consumer<Fill> listener) {
        desk.fills = fill -> listeners.execute(() -> listener.accept(fill));
    }

    /**
     * Follows the best levels of a market, with or without a key. A listener that is busy skips to the latest book.
     *
     * @return the first book
     */
    public CompletableFuture<Book> follow(String market, int depth, Consumer<Book> listener) {
        CompletableFuture<Book> first = new CompletableFuture<>();
        Predicate<CommandSession> subscribe = session -> {
            session.session().subscribe(market, new Follower(depth, listener, first));
            return true;
        };
        return submit(new AsyncSession.Call<>(subscribe, null, first));
    }

    /** Gives calls that are under way up to 5 seconds to be answered, and logs out. */
    @Override
    public void close() {
        desk.close();
        if (!thread.isCurrent()) {
            desk.ended.join();
            thread.awaitIfEnding();
        }
    }

    private CompletableFuture<Answer> cancel(long subaccount, String market, String field, String value) {
        return call(
                names -> new Op("cancel_" + family(names, market) + "_order")
                        .with("subaccount", subaccount(subaccount))
                        .with("market", market)
                        .with(field, value),
                (values, answer) -> answer);
    }

    private CompletableFuture<Answer> call(Op op) {
        return call(names -> op, (values, answer) -> answer);
    }

    /** The command is put together in its turn, since its op may depend on a market that is just being launched. */
    private <T> CompletableFuture<T> call(Function<Directory, Op> op, BiFunction<ResultDecoder, Answer, T> read) {
        return request(session -> session.offer(op.apply(session.directory()).toCommand()), (values, answer) -> {
            if (!answer.ok()) {
                throw new RefusalException(answer.error(), answer.field("message"));
            }
            return read.apply(values, answer);
        });
    }

    private <T> CompletableFuture<T> request(
            Predicate<CommandSession> send, BiFunction<ResultDecoder, Answer, T> read) {
        if (account.isEmpty()) {
            throw new IllegalStateException("a client with no key can only follow markets");
        }
        return submit(new AsyncSession.Call<>(send, read, new CompletableFuture<>()));
    }

    private <T> CompletableFuture<T> submit(AsyncSession.Call<T> call) {
        CompletableFuture<T> result = desk.submit(call);
        thread.wake();
        return result;
    }

    private String subaccount(long number) {
        return account + "/" + number;
    }

    private static Op money(String op, String denom, BigDecimal amount) {
        return new Op(op).with("denom", denom).with("amount", amount);
    }

    private static String family(Directory names, String market) {
        MarketKind kind = names.marketKind(names.marketId(market));
        if (kind == MarketKind.PERPETUAL || kind == MarketKind.EXPIRY_FUTURE) {
            return "derivative";
        }
        return kind == MarketKind.BINARY_OPTION ? "binary_options" : "spot";
    }

    private final class Follower implements MarketListener {
        private final int depth;
        private final Consumer<Book> listener;
        private final CompletableFuture<Book> first;
        private final AtomicReference<@Nullable Book> unseen = new AtomicReference<>();

        Follower(int depth, Consumer<Book> listener, CompletableFuture<Book> first) {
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
