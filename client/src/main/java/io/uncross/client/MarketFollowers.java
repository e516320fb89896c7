package io.uncross.client;

import io.uncross.protocol.sbe.TradeDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A client's listeners to markets. All that follow one market share its subscription. It lives on the client's thread. */
final class MarketFollowers {
    /** The listeners of one market, and the futures of those that wait for its first snapshot. */
    private final class SharedSubscription implements MarketListener {
        final List<MarketListener> members = new ArrayList<>();
        final List<CompletableFuture<?>> futures = new ArrayList<>();

        @Nullable
        MarketView view;

        @Override
        public void onChange(MarketView market) {
            view = market;
            members.forEach(member -> member.onChange(market));
        }

        @Override
        public void onTrade(MarketView market, TradeDecoder trade) {
            members.forEach(member -> member.onTrade(market, trade));
        }

        @Override
        public void onUnknownMarket(MarketView market) {
            subscriptions.remove(market.ticker());
            futures.forEach(future -> future.completeExceptionally(RefusalException.unknownMarket(market.ticker())));
        }
    }

    private final Map<String, SharedSubscription> subscriptions = new HashMap<>();
    private final ClientCalls calls;
    private final AccountListeners listeners;

    MarketFollowers(ClientCalls calls, AccountListeners listeners) {
        this.calls = calls;
        this.listeners = listeners;
    }

    CompletableFuture<Book> books(String market, int depth, Consumer<Book> listener) {
        AtomicReference<@Nullable Book> unseen = new AtomicReference<>();
        return follow(market, first -> new MarketListener() {
            @Override
            public void onChange(MarketView view) {
                Book book = new Book(view.bids().best(depth), view.asks().best(depth));
                if (unseen.getAndSet(book) == null) {
                    listeners.execute(() -> listener.accept(unseen.getAndSet(null)));
                }
                first.complete(book);
            }
        });
    }

    CompletableFuture<Market> trades(String market, Consumer<MarketTrade> listener) {
        Consumer<MarketTrade> queue = listeners.queueFor(listener);
        return follow(market, first -> new MarketListener() {
            @Override
            public void onChange(MarketView view) {
                completeWithTerms(first, view);
            }

            @Override
            public void onTrade(MarketView view, TradeDecoder trade) {
                queue.accept(new MarketTrade(
                        market,
                        Instant.ofEpochSecond(view.time()),
                        trade.kind(),
                        BigDecimals.of(trade.quantity()),
                        BigDecimals.of(trade.price())));
            }
        });
    }

    /** Tells the listener of a figure of the market, at first and whenever it differs. The figure is null while there is none. */
    <T> CompletableFuture<Market> changes(
            String market, Function<MarketView, @Nullable T> figure, Consumer<T> listener) {
        Consumer<T> queue = listeners.queueFor(listener);
        return follow(market, first -> new MarketListener() {
            private @Nullable T last;

            @Override
            public void onChange(MarketView view) {
                T latest = figure.apply(view);
                if (latest != null && !latest.equals(last)) {
                    last = latest;
                    queue.accept(latest);
                }
                completeWithTerms(first, view);
            }
        });
    }

    private <T> CompletableFuture<T> follow(String market, Function<CompletableFuture<T>, MarketListener> follower) {
        return calls.start((commands, first) -> {
            SharedSubscription shared = subscriptions.get(market);
            if (shared == null) {
                shared = new SharedSubscription();
                commands.session().subscribe(market, shared);
                subscriptions.put(market, shared);
            }
            MarketListener member = follower.apply(first);
            if (shared.view != null && shared.view.isLive()) {
                member.onChange(shared.view);
            }
            shared.members.add(member);
            shared.futures.add(first);
        });
    }

    private static void completeWithTerms(CompletableFuture<Market> first, MarketView view) {
        if (!first.isDone()) {
            first.complete(ResultDecoder.market(view.terms()));
        }
    }
}
