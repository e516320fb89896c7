package io.uncross.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.Connector;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.session.SigningKey;
import io.uncross.transport.Address;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** A real node on loopback with manual blocks, one spot market, and its first block open. */
final class TestNode implements AutoCloseable {
    static final String MARKET = "ETH/USDT";
    static final int MARKET_ID = 0;

    final Client operator;

    /** For polled sessions. {@link #await} polls it. */
    final Connector connector = new Connector();

    private final Path path;
    private final GatewayLimits limits;
    private final PipelineSettings settings;
    private final List<Client> clients = new ArrayList<>();
    private DataDirectory directory;
    private SingleNode server;

    TestNode(Path path) {
        this(path, new GatewayLimits());
    }

    TestNode(Path path, GatewayLimits limits, int rules) {
        this(createdUnder(rules, path), limits);
    }

    TestNode(Path path, GatewayLimits limits) {
        this(path, limits, new PipelineSettings().manualBlocks());
        ok("{'op':'begin_block','time':1704067200}");
        launch();
    }

    /** With no market yet. */
    TestNode(Path path, GatewayLimits limits, PipelineSettings settings) {
        this.path = path;
        this.limits = limits;
        this.settings = settings;
        start(Address.parse("127.0.0.1:0"));
        operator = Client.connect(options(operatorKey()));
    }

    void launch() {
        ok("{'op':'register_denom','denom':'eth','decimals':8}");
        ok("{'op':'register_denom','denom':'usdt','decimals':8}");
        ok("{'op':'launch_spot_market','ticker':'ETH/USDT','base_denom':'eth','quote_denom':'usdt',"
                + "'min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
    }

    SingleNode server() {
        return server;
    }

    long count(CounterId id) {
        return server.gateway().counters().get(id);
    }

    SigningKey operatorKey() {
        return SigningKey.read(path.resolve(OperatorKey.FILE_NAME));
    }

    SessionOptions options() {
        return SessionOptions.to(server.address().toString())
                .allowUnencrypted(limits.schemaVersion() == 0)
                .connectTimeout(Duration.ofSeconds(60));
    }

    SessionOptions options(SigningKey key) {
        return options().key(key);
    }

    Client connect(SessionOptions options) {
        Client client = operator.connectAnother(options);
        clients.add(client);
        return client;
    }

    Client connect(SigningKey key) {
        return connect(options(key));
    }

    /** Opens an account with much of both denoms in its wallet and in subaccount 0. Ids count from 1. */
    SigningKey trader(String name) {
        for (String denom : List.of("eth", "usdt")) {
            ok("{'op':'fund','account':'%s','denom':'%s','amount':'2000000000'}", name, denom);
            ok("{'op':'deposit','subaccount':'%s/0','denom':'%s','amount':'1000000000'}", name, denom);
        }
        return key(name, "full");
    }

    SigningKey key(String account, String scope) {
        SigningKey key = SigningKey.generate();
        ok("{'op':'register_key','account':'%s','public_key':'%s','scope':'%s'}", account, key.publicKey(), scope);
        return key;
    }

    void nextBlock() {
        ok("{'op':'end_block'}");
        ok("{'op':'begin_block','time':1704067200}");
    }

    /** The operator sends JSON written with single quotes, and it must be accepted. */
    Answer ok(String template, Object... values) {
        Answer answer = send(operator, template, values);
        assertThat(answer.ok()).as(answer.json()).isTrue();
        return answer;
    }

    static Answer send(Client client, String template, Object... values) {
        String json = template.replace('\'', '"').formatted(values);
        return client.send(json).join();
    }

    /** Stops cleanly, does something to the directory, and starts again at the same address. */
    void restartAfter(Consumer<Path> work) {
        stop();
        work.accept(path);
        start(server.address());
    }

    long limitsReached(String limit) {
        return server.gateway().counters().limit(limit).count();
    }

    double metric(String name) {
        try {
            return MetricSeries.value(server.metrics().toText(), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long sequence() {
        return server.pipeline().counters().released();
    }

    /** Stops cleanly and starts again at the same address, with nothing in memory. */
    void restart() {
        stop();
        start(server.address());
    }

    void await(BooleanSupplier condition) {
        await(connector::poll, condition);
    }

    static void await(IntSupplier poll, BooleanSupplier condition) {
        long deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline < 0)
                    .as("it happens in time")
                    .isTrue();
            if (poll.getAsInt() == 0) {
                LockSupport.parkNanos(200_000);
            }
        }
    }

    @Override
    public void close() {
        connector.close();
        clients.forEach(Client::close);
        operator.close();
        stop();
        assertThat(directory.replica().audit()).isEmpty();
    }

    private void start(Address address) {
        directory = DataDirectory.open(path, warning -> {
            throw new AssertionError(warning);
        });
        server = new SingleNode(directory, settings, address, limits);
    }

    private void stop() {
        server.close();
        directory.close();
    }

    /** A directory keeps its rules once it holds a command. */
    private static Path createdUnder(int rules, Path path) {
        try (DataDirectory directory =
                DataDirectory.open(path, StorageSettings.DEFAULT.withRulesVersion(rules), warning -> {})) {
            OperatorKey.ensure(directory);
        }
        return path;
    }
}
