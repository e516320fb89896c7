package io.uncross.engine.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.MessageWriter;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An exchange for tests that read like rules. Fields are JSON with bare names and single quotes. A block is always
 * open, and the end of each is audited.
 *
 * <p>It has inj (native), usdt and eth; ann, ben, cat and dan with 100000 of each in their wallets and as much in
 * subaccount 1; and the feed ETH/USD at 100. Markets have the rates 0.001 and 0.002 unless a test says otherwise.
 */
final class TestExchange {
    static final long START = 1_704_067_200;
    static final String SPOT = "ETH/USDT";
    static final String PERP = "PERP";

    private static final String TERMS =
            "maker_fee_rate: 0.001, taker_fee_rate: 0.002, min_price_tick_size: 0.01, min_quantity_tick_size: 0.001";
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private final EventLog log = new EventLog();
    private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
    private final ByteArrayOutputStream events = new ByteArrayOutputStream();
    private final Directory directory = new Directory();
    private final MessageWriter eventWriter = new MessageWriter(directory, events);
    private final CommandRunner runner = new CommandRunner(this::apply, answers);
    private Engine engine;

    /** The engine whose snapshot was restored. It gets the same commands, and must keep the same state. */
    private @Nullable Engine original;

    private String market = SPOT;
    private String family = "spot";

    TestExchange() {
        this(8);
    }

    TestExchange(int usdtDecimals) {
        this(usdtDecimals, Engine.RULES_VERSION);
    }

    static TestExchange underRules(int version) {
        return new TestExchange(8, version);
    }

    private TestExchange(int usdtDecimals, int rulesVersion) {
        engine = Engine.withRules(rulesVersion, log);
        accept("register_denom", "denom: 'inj', decimals: 8, native: true");
        accept("register_denom", "denom: 'usdt', decimals: " + usdtDecimals);
        accept("register_denom", "denom: 'eth', decimals: 8");
        for (String account : List.of("ann", "ben", "cat", "dan")) {
            for (String denom : List.of("inj", "usdt", "eth")) {
                accept("fund", "account: '" + account + "', denom: '" + denom + "', amount: 100000");
                give(account + "/1", denom, "100000");
            }
        }
        accept("begin_block", "time: " + START);
        feed("ETH", "100");
    }

    /** Launches the spot market, which later orders are for. */
    TestExchange spot(String... fields) {
        accept(
                "launch_spot_market",
                "ticker: 'ETH/USDT', base_denom: 'eth', quote_denom: 'usdt'",
                TERMS,
                String.join(", ", fields));
        return in(SPOT, "spot");
    }

    TestExchange perpetual(String... fields) {
        return contract(PERP, "1000", fields);
    }

    /** Launches a perpetual, or with an expiry a future, with this much insurance. */
    TestExchange contract(String ticker, String insurance, String... fields) {
        ObjectNode launch = merge(
                "ticker: '" + ticker
                        + "', quote_denom: 'usdt', oracle_base: 'ETH', oracle_quote: 'USD', initial_margin_ratio: 0.05, maintenance_margin_ratio: 0.04",
                TERMS,
                String.join(", ", fields));
        ObjectNode fund = launch.deepCopy().retain("ticker", "quote_denom", "oracle_base", "oracle_quote", "expiry");
        accept("create_insurance_fund", body(fund), "sender: 'dan', amount: " + insurance);
        accept(launch.has("expiry") ? "launch_expiry_futures_market" : "launch_perpetual_market", body(launch));
        return in(ticker, "derivative");
    }

    TestExchange binaryOption() {
        accept("grant_provider", "provider: 'met', relayer: 'dan'");
        accept(
                "launch_binary_options_market",
                TERMS,
                "ticker: 'RAIN', quote_denom: 'usdt', oracle_symbol: 'rain', oracle_provider: 'met', admin: 'cat'",
                "expiry: " + (START + 100),
                "settlement_time: " + (START + 200));
        return in("RAIN", "binary_options");
    }

    TestExchange in(String ticker, String marketFamily) {
        market = ticker;
        family = marketFamily;
        return this;
    }

    void give(String subaccount, String denom, String amount) {
        String money = "denom: '" + denom + "', amount: " + amount;
        accept("fund", "account: '" + subaccount.split("/", -1)[0] + "'", money);
        accept("deposit", "subaccount: '" + subaccount + "'", money);
    }

    void feed(String base, String price) {
        accept("grant_price_feeder", "base: '" + base + "', quote: 'USD', relayer: 'dan'");
        accept("relay_price", "sender: 'dan', base: '" + base + "', quote: 'USD', price: " + price);
    }

    /** Relays a price of ETH, and returns "ok" or the error. */
    String mark(String price) {
        return outcome("relay_price", "sender: 'dan', base: 'ETH', quote: 'USD', price: " + price);
    }

    /** Places a limit order written as "ann/1 buy 5 @ 100", and returns "ok" or the error. */
    String limit(String order, String... fields) {
        return outcome("create_" + family + "_limit_order", order(order), String.join(", ", fields));
    }

    String market(String order, String... fields) {
        return outcome("create_" + family + "_market_order", order(order), String.join(", ", fields));
    }

    String cancel(String subaccount, String cid) {
        return outcome(
                "cancel_" + family + "_order",
                "subaccount: '" + subaccount + "', market: '" + market + "', cid: '" + cid + "'");
    }

    /** Opens a long and a short against each other at 100, in a block of their own. */
    void open(String longSide, String shortSide, String quantity, String longMargin, String shortMargin) {
        assertThat(limit(longSide + " buy " + quantity + " @ 100", "margin: " + longMargin))
                .isEqualTo("ok");
        assertThat(limit(shortSide + " sell " + quantity + " @ 100", "margin: " + shortMargin))
                .isEqualTo("ok");
        assertThat(nextBlock()).hasSize(2);
    }

    List<String> nextBlock() {
        return nextBlock(1);
    }

    /** Ends the block and begins one this much later. It returns the trades of both, as "ann/1 buy 5 @ 100". */
    List<String> nextBlock(long seconds) {
        List<String> trades = new ArrayList<>(trades(accept("end_block")));
        assertThat(engine.audit()).isEmpty();
        if (original != null) {
            assertThat(snapshotOf(engine)).isEqualTo(snapshotOf(original));
        }
        trades.addAll(trades(accept("begin_block", "time: " + (engine.time() + seconds))));
        return trades;
    }

    /** Ends the block, goes on from a snapshot, and begins a block this much later. */
    void restart(long seconds) {
        accept("end_block");
        JsonNode before = accept("state");
        byte[] snapshot = snapshotOf(engine);
        original = engine;
        engine = Engine.restore(new ByteArrayInputStream(snapshot), log, Engine.DEFAULT_HASH_SEED, engine.sequence());
        assertThat(snapshotOf(engine)).isEqualTo(snapshot);
        assertThat(accept("state")).isEqualTo(before);
        accept("begin_block", "time: " + (engine.time() + seconds));
    }

    static List<String> trades(JsonNode answer) {
        List<String> trades = new ArrayList<>();
        answer.path("trades")
                .forEach(trade -> trades.add(Stream.of("subaccount", "side", "quantity")
                                .map(field -> trade.get(field).asText())
                                .collect(Collectors.joining(" "))
                        + " @ " + trade.get("price").asText()));
        return trades;
    }

    JsonNode accept(String op, String... fields) {
        JsonNode answer = send(op, fields);
        assertThat(answer.get("ok").asBoolean()).as(answer.toString()).isTrue();
        return answer;
    }

    String outcome(String op, String... fields) {
        return send(op, fields).path("error").asText("ok");
    }

    JsonNode send(String op, String... fields) {
        answers.reset();
        runner.apply(TextCommand.parse(merge(fields).put("op", op).toString()));
        runner.flush();
        return read(answers.toString(StandardCharsets.UTF_8));
    }

    /** A value of the state, or "0" if it has none there. */
    String state(String... path) {
        return stateAt(path).asText("0");
    }

    JsonNode stateAt(String... path) {
        JsonNode node = accept("state");
        for (String step : path) {
            node = node.isArray() ? node.path(Integer.parseInt(step)) : node.path(step);
        }
        return node;
    }

    String total(String subaccount) {
        return state("balances", subaccount, "usdt", "total");
    }

    String available(String subaccount) {
        return state("balances", subaccount, "usdt", "available");
    }

    String position(String subaccount, String field) {
        return state("positions", subaccount, market, field);
    }

    /** A field of the market that orders are for. */
    String marketField(String field) {
        return state("markets", market, field);
    }

    /** Updates the spot or derivative market that orders are for, and returns "ok" or the error. */
    String update(String... fields) {
        return outcome("update_" + family + "_market", "market: '" + market + "'", String.join(", ", fields));
    }

    String liquidate(String sender, String subaccount) {
        return outcome(
                "liquidate_position",
                "sender: '" + sender + "', subaccount: '" + subaccount + "', market: '" + market + "'");
    }

    /** Places a post-only order, which rests at once, and must be accepted. */
    void rest(String order, String... fields) {
        assertThat(limit(
                        order,
                        Stream.concat(Stream.of("type: 'post_only'"), Stream.of(fields))
                                .toArray(String[]::new)))
                .isEqualTo("ok");
    }

    List<String> cids(String subaccount) {
        return stateAt("orders", subaccount).properties().stream()
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The events of a kind so far, each as the values of these fields. */
    List<String> events(String kind, String... fields) {
        eventWriter.flush();
        return events.toString(StandardCharsets.UTF_8)
                .lines()
                .map(TestExchange::read)
                .filter(event -> event.path("event").asText().equals(kind))
                .map(event -> Stream.of(fields)
                        .map(field -> event.path(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    long waitingPositions() {
        return engine.waitingPositions();
    }

    List<String> audit() {
        return engine.audit();
    }

    long sequence() {
        return engine.sequence();
    }

    private void apply(DirectBuffer command, int offset, int length) {
        if (original != null) {
            original.apply(command, offset);
            log.drain((audience, buffer, at, size) -> {});
        }
        engine.apply(command, offset);
        boolean isCommand = Templates.isCommand(Templates.templateId(command, offset));
        log.drain((audience, buffer, at, size) -> {
            directory.onEvent(buffer, at);
            if (isCommand) {
                eventWriter.write(buffer, at);
            }
            runner.onEvent(audience, buffer, at, size);
        });
    }

    private static byte[] snapshotOf(Engine engine) {
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
        engine.writeSnapshot(snapshot);
        return snapshot.toByteArray();
    }

    private String order(String text) {
        String[] words = text.split(" ", -1);
        return "market: '" + market + "', subaccount: '" + words[0] + "', side: '" + words[1] + "', quantity: '"
                + words[2] + "', price: '" + words[4] + "'";
    }

    /** A later field overrides an earlier one. */
    private static ObjectNode merge(String... fields) {
        ObjectNode merged = JSON.createObjectNode();
        Stream.of(fields).forEach(some -> merged.setAll((ObjectNode) read("{" + some + "}")));
        return merged;
    }

    private static String body(ObjectNode object) {
        return object.toString().substring(1, object.toString().length() - 1);
    }

    private static JsonNode read(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
