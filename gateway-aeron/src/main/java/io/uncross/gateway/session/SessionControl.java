package io.uncross.gateway.session;

import io.uncross.gateway.connection.ClientConnection;
import io.uncross.gateway.connection.ConnectionStatistics;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/** Lets other threads list and end sessions. What they ask waits for the gateway's next tick. */
public final class SessionControl {
    private final List<ClientConnection> connections;
    private final AccountNames names;
    private final NanoClock clock;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    public SessionControl(List<ClientConnection> connections, AccountNames names, NanoClock clock) {
        this.connections = connections;
        this.names = names;
        this.clock = clock;
    }

    public CompletableFuture<List<SessionInfo>> list() {
        return CompletableFuture.supplyAsync(
                () -> loggedOn().map(this::describe).toList(), tasks::add);
    }

    public CompletableFuture<Integer> end(Predicate<SessionInfo> chosen) {
        return CompletableFuture.supplyAsync(() -> endNow(chosen), tasks::add);
    }

    public void onTick() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    private int endNow(Predicate<SessionInfo> chosen) {
        List<ClientConnection> ending = loggedOn()
                .filter(connection -> chosen.test(describe(connection)))
                .toList();
        ending.forEach(connection -> connection.close(GoodbyeReason.ENDED_BY_OPERATOR));
        return ending.size();
    }

    private Stream<ClientConnection> loggedOn() {
        return connections.stream().filter(connection -> connection.isOpen() && connection.isLoggedOn());
    }

    private SessionInfo describe(ClientConnection connection) {
        ConnectionStatistics statistics = connection.statistics();
        return new SessionInfo(
                connection.id(),
                connection.account() == ClientConnection.NO_ACCOUNT ? "" : names.of(connection.account()),
                connection.address(),
                statistics.requests(),
                statistics.requestsPerSecond(),
                connection.backlog(),
                statistics.ageSeconds(clock.nanoTime()),
                connection.schemaVersion(),
                connection.link().isEncrypted());
    }
}
