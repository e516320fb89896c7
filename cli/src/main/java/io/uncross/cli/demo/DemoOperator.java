package io.uncross.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.uncross.client.Answer;
import io.uncross.client.Book;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.journal.Sha256;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operator of the demo's exchange. The sessions of the traders that it admits end with its own. */
final class DemoOperator implements AutoCloseable {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration RECONNECT_TIMEOUT = Duration.ofSeconds(15);
    private static final long POLL_MILLIS = 10;
    private static final int HASH_BYTES_SHOWN = 16;
    private static final Pattern BLOCK = Pattern.compile("\"block\":\\{[^}]*}");
    private static final Pattern FUNDING = Pattern.compile("\"cumulative_funding\":\"([^\"]+)\"");

    private final String address;
    private final Client client;
    private final List<Client> traders = new ArrayList<>();

    DemoOperator(String address, Path key) {
        this.address = address;
        client = Client.connect(options().key(key));
    }

    /** Lists the markets, and funds the bots' accounts. */
    void setUpExchange() throws IOException {
        commandsIn("venue.jsonl").forEach(this::send);
    }

    /** The lines of one of the demo's command files. */
    static List<String> commandsIn(String resource) throws IOException {
        try (InputStream commands = requireNonNull(DemoOperator.class.getResourceAsStream(resource))) {
            return new String(commands.readAllBytes(), UTF_8).lines().toList();
        }
    }

    /** Registers a new key for an account, and logs on with it. */
    Client logOnTrader(String account) {
        SigningKey key = SigningKey.generate();
        registerKey(account, key.publicKey().toString());
        Client trader = client.connectAnother(options().key(key));
        traders.add(trader);
        return trader;
    }

    void registerKey(String account, String publicKey) {
        send("{\"op\":\"register_key\",\"account\":\"" + account + "\",\"public_key\":\"" + publicKey + "\"}");
    }

    Book publicBook(String market, int depth) {
        return client.follow(market, depth, book -> {}).join();
    }

    BigDecimal cumulativeFunding(String market) {
        Matcher shown = FUNDING.matcher(send("{\"op\":\"show_book\",\"market\":\"" + market + "\"}"));
        return shown.find() ? new BigDecimal(shown.group(1)) : BigDecimal.ZERO;
    }

    void pause(String market) throws InterruptedException {
        update(market, "\"status\":\"paused\"");
    }

    void allowCrossMargin(String market) throws InterruptedException {
        update(market, "\"cross_margin\":true");
    }

    /** Of all the state but the latest block, which moves on with the clock. */
    String stateHash() {
        String state = BLOCK.matcher(send("{\"op\":\"state\"}")).replaceFirst("");
        return HexFormat.of().formatHex(Sha256.create().digest(state.getBytes(UTF_8)), 0, HASH_BYTES_SHOWN);
    }

    @Override
    public void close() {
        traders.forEach(Client::close);
        client.close();
    }

    /** Fails unless the command is accepted. */
    String send(String command) {
        Answer answer = client.send(command).join();
        if (!answer.ok()) {
            throw UncrossException.failed("the node refused " + command + ": " + answer.field("message"));
        }
        return answer.json();
    }

    /** Returns when the block has ended, and the market shows the setting. */
    private void update(String market, String setting) throws InterruptedException {
        send("{\"op\":\"update_derivative_market\",\"market\":\"" + market + "\"," + setting + "}");
        while (!send("{\"op\":\"list_names\"}").contains(setting)) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    private SessionOptions options() {
        return SessionOptions.to(address).connectTimeout(CONNECT_TIMEOUT).reconnectTimeout(RECONNECT_TIMEOUT);
    }
}
