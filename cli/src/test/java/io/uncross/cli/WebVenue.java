package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.OperatorKey;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.transport.Address;
import io.uncross.web.WebOptions;
import io.uncross.web.json.JsonValues;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Duration;
import java.util.List;
import org.agrona.CloseHelper;

/** A node with manual blocks in this process, with a spot market and a perpetual. */
final class WebVenue implements AutoCloseable {
    static final String SPOT = "ETH/USDT";
    static final String PERPETUAL = "ETH <PERP>";

    final Path data;
    private final Client operator;
    private DataDirectory directory;
    private SingleNode node;
    private long time = 1_704_067_200;

    WebVenue(Path data) throws IOException {
        this.data = data;
        start(Address.parse("127.0.0.1:0"));
        operator = Client.connect(options(address()).key(data.resolve(OperatorKey.FILE_NAME)));
        ok("{'op':'begin_block','time':%d}", time);
        ok("{'op':'register_denom','denom':'eth','decimals':8}");
        ok("{'op':'register_denom','denom':'usdt','decimals':8}");
        launch(SPOT, "eth");
        ok("{'op':'fund','account':'insurer','denom':'usdt','amount':'1000'}");
        ok("{'op':'grant_price_feeder','base':'ETH','quote':'USD','relayer':'insurer'}");
        relayPrice("100");
        String contract = "'ticker':'" + PERPETUAL + "','quote_denom':'usdt','oracle_base':'ETH','oracle_quote':'USD'";
        ok("{'op':'create_insurance_fund','sender':'insurer',%s,'amount':'1000'}", contract);
        ok(
                "{'op':'launch_perpetual_market',%s,'maker_fee_rate':'0','taker_fee_rate':'0.001','initial_margin_ratio':'0.05',"
                        + "'maintenance_margin_ratio':'0.03','min_price_tick_size':'0.01','min_quantity_tick_size':'0.01'}",
                contract);
    }

    static SessionOptions options(Address node) {
        return SessionOptions.to(node.toString()).connectTimeout(Duration.ofMinutes(1));
    }

    static WebOptions gateway(Address node) {
        return new WebOptions(() -> options(node)).listen("127.0.0.1:0");
    }

    static String order(String account, String side, String price, String cid) {
        return "{'op':'create_spot_limit_order','subaccount':'%s/0','market':'%s','side':'%s','price':'%s','quantity':'2','cid':'%s'}"
                .formatted(account, SPOT, side, price, cid);
    }

    Address address() {
        return node.address();
    }

    void launch(String ticker, String base) {
        ok(
                "{'op':'launch_spot_market','ticker':'%s','base_denom':'%s','quote_denom':'usdt','min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}",
                ticker, base);
    }

    void relayPrice(String price) {
        ok("{'op':'relay_price','sender':'insurer','base':'ETH','quote':'USD','price':'%s'}", price);
    }

    /** Opens an account with 1,000 of each denom in its wallet, and 100,000 in its subaccount 0. */
    KeyPair trader(String name) throws GeneralSecurityException {
        for (String denom : List.of("eth", "usdt")) {
            ok("{'op':'fund','account':'%s','denom':'%s','amount':'101000'}", name, denom);
            ok("{'op':'deposit','subaccount':'%s/0','denom':'%s','amount':'100000'}", name, denom);
        }
        return key(name, "full");
    }

    KeyPair key(String account, String scope) throws GeneralSecurityException {
        KeyPair key = WebCaller.newKey();
        ok(
                "{'op':'register_key','account':'%s','public_key':'%s','scope':'%s'}",
                account, WebCaller.publicKey(key), scope);
        return key;
    }

    void nextBlock() {
        ok("{'op':'end_block'}");
        ok("{'op':'begin_block','time':%d}", ++time);
    }

    /** Sends the operator's command, written with ' for ". */
    @SuppressWarnings("AnnotateFormatMethod")
    JsonNode ok(String json, Object... arguments) {
        Answer answer =
                operator.send(json.formatted(arguments).replace('\'', '"')).join();
        assertThat(answer.ok()).as(answer.json()).isTrue();
        return JsonValues.readRequest(answer.json());
    }

    void restart() throws IOException {
        Address address = address();
        CloseHelper.closeAll(node, directory);
        start(address);
    }

    @Override
    public void close() {
        CloseHelper.closeAll(operator, node, directory);
    }

    private void start(Address address) throws IOException {
        directory = DataDirectory.open(data, StorageSettings.DEFAULT, warning -> {});
        node = new SingleNode(directory, new PipelineSettings().manualBlocks(), address, new GatewayLimits());
        node.gateway().skipLinger();
    }
}
