package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.names.Directory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Queues the calls of a {@link Client} for its thread, and turns their answers into results. Any thread may use it. */
final class ClientCalls {
    private final ClientThread thread;
    private final AsyncSession session;
    private final AccountListeners listeners;
    private final String account;

    /** Opens a session on the thread, and waits until it has logged on. */
    ClientCalls(ClientThread thread, SessionOptions options, AccountListeners listeners) {
        this.thread = thread;
        this.listeners = listeners;
        session = new AsyncSession(options, listeners);
        thread.add(session);
        account = awaitLogon();
    }

    ClientThread thread() {
        return thread;
    }

    String account() {
        return account;
    }

    CompletableFuture<Answer> call(TypedRequest request) {
        return call(request, (results, answer) -> answer);
    }

    <T> CompletableFuture<T> call(TypedRequest request, BiFunction<ResultDecoder, Answer, T> read) {
        return request(commands -> commands.offerTyped(request), ifAccepted(read));
    }

    CompletableFuture<Answer> call(String op, Consumer<RequestText> fields) {
        return call(op, fields, (results, answer) -> answer);
    }

    <T> CompletableFuture<T> call(String op, Consumer<RequestText> fields, BiFunction<ResultDecoder, Answer, T> read) {
        return callByKinds((text, directory) -> fields.accept(text.text("op", op)), read);
    }

    /** For a command that depends on the kinds of its markets, which are looked up when its turn has come. */
    <T> CompletableFuture<T> callByKinds(
            BiConsumer<RequestText, Directory> command, BiFunction<ResultDecoder, Answer, T> read) {
        return request(
                commands -> {
                    RequestText text = new RequestText(account).ownAccount("sender");
                    command.accept(text, commands.directory());
                    return commands.offer(text.toCommand());
                },
                ifAccepted(read));
    }

    /** A refusal is given to {@code read} like any other answer. */
    <T> CompletableFuture<T> request(Predicate<CommandSession> send, BiFunction<ResultDecoder, Answer, T> read) {
        requireKey();
        return submit(new AsyncSession.Call<>(send, read, new InterruptibleFuture<>()));
    }

    /** Runs an action on the client's thread in its turn. It is to complete the future, then or later. */
    <T> CompletableFuture<T> start(BiConsumer<CommandSession, CompletableFuture<T>> action) {
        CompletableFuture<T> result = new InterruptibleFuture<>();
        Predicate<CommandSession> run = commands -> {
            action.accept(commands, result);
            return true;
        };
        return submit(new AsyncSession.Call<>(run, null, result));
    }

    CompletableFuture<Long> readPast(Since since, Consumer<Report> listener, Consumer<PastReportReader> prepare) {
        requireKey();
        requireNonNull(since);
        return start((commands, done) -> {
            PastReportReader reader = new PastReportReader(commands.directory(), listeners, listener, done);
            commands.session().reportsSince(since, reader);
            prepare.accept(reader);
        });
    }

    void close() {
        session.close();
        if (thread.isCurrent()) {
            return;
        }
        CompletableFuture<?> closed = session.ended().thenCompose(why -> thread.endIfEnding());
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

    private String awaitLogon() {
        try {
            return session.connected().join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof InterruptedException) {
                close();
                throw Connector.interrupted();
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void requireKey() {
        if (account.isEmpty()) {
            throw new IllegalStateException("a client with no key can only follow markets");
        }
    }

    private <T> CompletableFuture<T> submit(AsyncSession.Call<T> call) {
        CompletableFuture<T> result = session.submit(call);
        thread.wake();
        return result;
    }

    private static <T> BiFunction<ResultDecoder, Answer, T> ifAccepted(BiFunction<ResultDecoder, Answer, T> read) {
        return (results, answer) -> {
            if (!answer.ok()) {
                throw new RefusalException(answer.error(), answer.field("message"));
            }
            return read.apply(results, answer);
        };
    }
}
