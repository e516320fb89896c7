package io.uncross.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.text.AnswerWriter;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.CommandReader;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A new data directory that a test trades in. */
public final class TestExchange implements AutoCloseable {
    /** Something that prints. */
    @FunctionalInterface
    public interface Printing {
        void to(OutputStream out) throws IOException;
    }

    /** Three blocks, at 1000, 2000 and 3000 s, with a trade in each of two markets and two refusals. */
    public static final String SPOT = """
            {"op":"register_denom","denom":"usdt","decimals":6}
            {"op":"register_denom","denom":"eth","decimals":8}
            {"op":"register_denom","denom":"btc","decimals":8}
            {"op":"fund","account":"alice","denom":"usdt","amount":"100000"}
            {"op":"fund","account":"bob","denom":"eth","amount":"50"}
            {"op":"fund","account":"bob","denom":"btc","amount":"1"}
            {"op":"open_account","account":"relayer"}
            {"op":"begin_block","time":1000}
            {"op":"launch_spot_market","ticker":"ETH/USDT","base_denom":"eth","quote_denom":"usdt",
             "min_price_tick_size":"0.01","min_quantity_tick_size":"0.001","maker_fee_rate":"0.001","taker_fee_rate":"0.002"}
            {"op":"launch_spot_market","ticker":"BTC/USDT","base_denom":"btc","quote_denom":"usdt",
             "min_price_tick_size":"0.01","min_quantity_tick_size":"0.001"}
            {"op":"deposit","subaccount":"alice/1","denom":"usdt","amount":"50000"}
            {"op":"deposit","subaccount":"bob/1","denom":"eth","amount":"50"}
            {"op":"deposit","subaccount":"bob/1","denom":"btc","amount":"1"}
            {"op":"withdraw","subaccount":"alice/1","denom":"usdt","amount":"50001"}
            {"op":"begin_block","time":9000}
            {"op":"end_block"}
            {"op":"state"}
            {"op":"begin_block","time":2000}
            {"op":"create_spot_limit_order","subaccount":"alice/1","market":"ETH/USDT","side":"buy","price":"2000",
             "quantity":"3","cid":"a1","fee_recipient":"relayer"}
            {"op":"create_spot_limit_order","subaccount":"bob/1","market":"ETH/USDT","side":"sell","price":"2000",
             "quantity":"2","cid":"=1+1"}
            {"op":"end_block"}
            {"op":"state"}
            {"op":"begin_block","time":3000}
            {"op":"create_spot_limit_order","subaccount":"alice/1","market":"BTC/USDT","side":"buy","price":"30000.01",
             "quantity":"0.333","cid":"a2"}
            {"op":"create_spot_limit_order","subaccount":"bob/1","market":"BTC/USDT","side":"sell","price":"30000.01",
             "quantity":"0.333","cid":"b2"}
            {"op":"pay_out","account":"alice","denom":"usdt","amount":"0.5"}
            {"op":"end_block"}
            {"op":"state"}
            """;

    private static final ObjectMapper JSON = new ObjectMapper();

    public final DataDirectory directory;

    private final Directory names = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(names);

    public TestExchange(Path path) {
        this(path, StorageSettings.DEFAULT);
    }

    public TestExchange(Path path, StorageSettings settings) {
        directory = DataDirectory.open(path, settings, warning -> {
            throw new AssertionError(warning);
        });
    }

    /** Runs a command file in a new directory, stops, and returns the answers. */
    public static List<JsonNode> store(Path path, String commands) throws IOException {
        try (TestExchange exchange = new TestExchange(path)) {
            return exchange.run(commands);
        }
    }

    /** The same under given rules. */
    public static List<JsonNode> store(Path path, int rulesVersion, String commands) throws IOException {
        try (TestExchange exchange = new TestExchange(path, StorageSettings.DEFAULT.withRulesVersion(rulesVersion))) {
            return exchange.run(commands);
        }
    }

    public static String printed(Printing printing) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        printing.to(out);
        return out.toString(UTF_8);
    }

    public static List<JsonNode> json(String lines) throws IOException {
        return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
    }

    public static JsonNode finalState(Path path) throws IOException {
        return json(printed(out -> PastState.write(new PastState(History.open(path), Progress.NONE).atEnd(), out)))
                .get(0);
    }

    public List<JsonNode> run(String commands) throws IOException {
        return json(printed(out -> {
            AnswerWriter answers = new AnswerWriter(names, out);
            directory.replica().deliverTo((audience, buffer, offset, length) -> {
                names.onEvent(buffer, offset);
                answers.onEvent(buffer, offset);
            });
            try (CommandReader reader = new CommandReader("test", new ByteArrayInputStream(commands.getBytes(UTF_8)))) {
                for (TextCommand command = reader.next(); command != null; command = reader.next()) {
                    int length = encoder.encode(command);
                    answers.begin(command);
                    directory.apply(encoder.buffer(), 0, length);
                }
            }
            directory.replica().deliverTo((audience, buffer, offset, length) -> names.onEvent(buffer, offset));
            answers.flush();
        }));
    }

    public DirectBuffer encode(String command) {
        byte[] bytes = new byte[encoder.encode(TextCommand.parse(command))];
        encoder.buffer().getBytes(0, bytes);
        return new UnsafeBuffer(bytes);
    }

    @Override
    public void close() {
        directory.close();
    }
}
