package io.uncross.engine.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Changes 17 and 18 of rules 2: what a trading key may do with fees, and the operator's last full key. */
class KeySafeguardsTest {
    private static final int ANN = 1;
    private static final long NO_STREAM = 0;
    private static final long TRADING_STREAM = 1;
    private static final long FULL_STREAM = 2;
    private static final String OK = "\"ok\":true";
    private static final String TICKS = "'min_price_tick_size':'0.01','min_quantity_tick_size':'1'";
    private static final String CONTRACT =
            "'ticker':'PERP','quote_denom':'usdt','oracle_base':'ETH','oracle_quote':'USD'";

    private static final String BUY = "'subaccount':'ann/1','side':'buy','quantity':'1',";
    private static final String SPOT = BUY + "'market':'SPOT','price':'100'";
    private static final String PERP = BUY + "'market':'PERP','price':'100','margin':'100'";
    private static final String OPTION = BUY + "'market':'RAIN','price':'0.5','margin':'0.5'";
    private static final String TO = ",'fee_recipient':'%s'";
    private static final String REPLACE =
            "{'op':'replace_order','subaccount':'ann/1','market':'%s','cid':'c','price':'99','quantity':'9'}";

    private final EventLog log = new EventLog();
    private final ByteArrayOutputStream answer = new ByteArrayOutputStream();
    private final CommandRunner runner = new CommandRunner(this::applyInStream, answer);
    private final UnsafeBuffer envelope = new UnsafeBuffer(new byte[4096]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final VerifyingKey first = SigningKey.generate().publicKey();
    private final VerifyingKey second = SigningKey.generate().publicKey();
    private Engine engine;
    private long stream;
    private long requests;

    /** Each takes a fee recipient, which in a list is that of the last order. */
    static List<String> commandsWithAFeeRecipient() {
        String cancels = """
                'subaccount':'ann/1','spot_markets_to_cancel_all':['SPOT'],
                'derivative_orders_to_cancel':[{'market':'PERP','cid':'none'}],""";
        return List.of(
                "{'op':'create_spot_limit_order'," + SPOT + TO + "}",
                "{'op':'create_spot_market_order'," + SPOT + TO + "}",
                "{'op':'create_derivative_limit_order'," + PERP + TO + "}",
                "{'op':'create_derivative_market_order'," + PERP + TO + "}",
                "{'op':'create_binary_options_limit_order'," + OPTION + TO + "}",
                "{'op':'create_binary_options_market_order'," + OPTION + TO + "}",
                "{'op':'batch_create_spot_limit_orders','sender':'ann','orders':[{" + SPOT + "},{" + SPOT + TO + "}]}",
                "{'op':'batch_create_derivative_limit_orders','sender':'ann','orders':[{" + PERP + "},{" + PERP + TO
                        + "}]}",
                "{'op':'batch_update_orders'," + cancels + "'spot_orders_to_create':[{" + SPOT + "},{" + SPOT + TO
                        + "}]}",
                "{'op':'batch_update_orders'," + cancels + "'spot_orders_to_create':[{" + SPOT
                        + "}],'derivative_orders_to_create':[{" + PERP + "},{" + PERP + TO + "}]}",
                "{'op':'liquidate_position','sender':'ann','subaccount':'ben/1','market':'PERP','order':{" + PERP + TO
                        + "}}");
    }

    @Test
    void thoseAreAllTheCommandsWithAFeeRecipient() {
        Stream<String> inSchema = Schema.get().messages().stream()
                .filter(type -> Templates.isCommand(type.templateId()))
                .filter(type ->
                        type.body().allFields().anyMatch(field -> field.name().equals("fee_recipient")))
                .map(MessageType::name);

        assertThat(inSchema)
                .hasSameElementsAs(commandsWithAFeeRecipient().stream()
                        .map(command -> parse(command).op())
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("commandsWithAFeeRecipient")
    void aTradingKeyMayNameOnlyItsOwnAccount(String command) {
        openMarkets(2);
        String before = send(NO_STREAM, "{'op':'list_orders'}");

        assertThat(send(TRADING_STREAM, command.formatted("ben")))
                .contains("\"error\":\"unauthorized\"", "fee_recipient");

        assertThat(send(NO_STREAM, "{'op':'list_orders'}")).isEqualTo(before);
        assertThat(send(TRADING_STREAM, command.formatted("ann"))).contains(OK);
    }

    @ParameterizedTest
    @MethodSource("commandsWithAFeeRecipient")
    void aFullKeyMayNameAnyAccount(String command) {
        openMarkets(2);

        assertThat(send(FULL_STREAM, command.formatted("ben"))).contains(OK);
    }

    @ParameterizedTest
    @MethodSource("commandsWithAFeeRecipient")
    void underRules1ATradingKeyMayNameAnyAccount(String command) {
        openMarkets(1);

        assertThat(send(TRADING_STREAM, command.formatted("ben"))).contains(OK);
    }

    /** A replacement keeps the fee recipient, and may be of any size. */
    @ParameterizedTest
    @CsvSource({
        "2, SPOT, ben, false", "2, PERP, ben, false", "2, SPOT, ann, true",
        "2, PERP, ann, true", "1, SPOT, ben, true", "1, PERP, ben, true"
    })
    void aTradingKeyMayNotReplaceAnOrderThatPaysAnotherAccount(
            int rules, String market, String recipient, boolean allowed) {
        openMarkets(rules);
        String order = market.equals("SPOT")
                ? "{'op':'create_spot_limit_order'," + SPOT
                : "{'op':'create_derivative_limit_order'," + PERP;
        assertThat(send(FULL_STREAM, order + ",'cid':'c'" + TO.formatted(recipient) + "}"))
                .contains(OK);

        assertThat(send(TRADING_STREAM, REPLACE.formatted(market)))
                .contains(allowed ? OK : "\"error\":\"unauthorized\"");
        assertThat(send(FULL_STREAM, REPLACE.formatted(market))).contains(OK);
    }

    @Test
    void theOperatorsLastFullKeyIsNeitherRevokedNorLimited() {
        engine = Engine.withRules(2, log);
        assertThat(register("operator", first, "full")).contains(OK);
        assertThat(register("operator", second, "trading")).contains(OK);
        String keys = send(NO_STREAM, "{'op':'list_keys'}");

        assertThat(List.of(revoke("operator", first), register("operator", first, "trading")))
                .allSatisfy(refused -> assertThat(refused).contains("\"error\":\"invalid_command\"", "last full key"));

        assertThat(send(NO_STREAM, "{'op':'list_keys'}")).isEqualTo(keys);
        assertThat(register("operator", first, "full")).contains(OK);
        assertThat(revoke("operator", second)).contains(OK);
    }

    @Test
    void eitherOfTwoFullKeysMayGoButARevokedOneDoesNotCount() {
        engine = Engine.withRules(2, log);
        register("operator", first, "full");
        register("operator", second, "full");

        assertThat(register("operator", second, "trading")).contains(OK);
        assertThat(register("operator", second, "full")).contains(OK);
        assertThat(revoke("operator", first)).contains(OK);
        assertThat(revoke("operator", second)).contains("last full key");
    }

    @Test
    void aTradersFullKeyNeitherCountsForTheOperatorNorIsKept() {
        engine = Engine.withRules(2, log);
        accept("{'op':'open_account','account':'ann'}");
        register("operator", first, "full");
        register("ann", second, "full");

        assertThat(revoke("operator", first)).contains("last full key");
        assertThat(revoke("ann", second)).contains(OK);
    }

    @Test
    void underRules1TheOperatorCanLockItselfOut() {
        engine = Engine.withRules(1, log);
        register("operator", first, "full");

        assertThat(register("operator", first, "trading")).contains(OK);
        assertThat(register("operator", first, "full")).contains(OK);
        assertThat(revoke("operator", first)).contains(OK);
    }

    /** ann has a stream of each scope, cat offers in every market, and ben's long can be liquidated. */
    private void openMarkets(int rules) {
        engine = Engine.withRules(rules, log);
        accept("{'op':'register_denom','denom':'usdt','decimals':6}");
        accept("{'op':'register_denom','denom':'eth','decimals':6}");
        for (String name : List.of("ann", "ben", "cat")) {
            for (String denom : List.of("usdt", "eth")) {
                accept("{'op':'fund','account':'%s','denom':'%s','amount':'20000'}".formatted(name, denom));
                accept("{'op':'deposit','subaccount':'%s/1','denom':'%s','amount':'10000'}".formatted(name, denom));
            }
        }
        String sell = "{'op':'create_%s_limit_order','subaccount':'cat/1','side':'sell','quantity':'1',%s}";
        String relay = "{'op':'relay_price','sender':'cat','base':'ETH','quote':'USD','price':'%d'}";
        accept(
                "{'op':'begin_block','time':1000}",
                "{'op':'grant_price_feeder','base':'ETH','quote':'USD','relayer':'cat'}",
                "{'op':'grant_provider','provider':'met','relayer':'cat'}",
                relay.formatted(110),
                "{'op':'launch_spot_market','ticker':'SPOT','base_denom':'eth','quote_denom':'usdt'," + TICKS + "}",
                "{'op':'create_insurance_fund','sender':'cat','amount':'1000'," + CONTRACT + "}",
                "{'op':'launch_perpetual_market','initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02',"
                        + "'maker_fee_rate':'0.001','taker_fee_rate':'0.002'," + CONTRACT + "," + TICKS + "}",
                "{'op':'launch_binary_options_market','ticker':'RAIN','quote_denom':'usdt','oracle_symbol':'rain',"
                        + "'oracle_provider':'met','expiry':9000,'settlement_time':9900,'maker_fee_rate':'0.001',"
                        + "'taker_fee_rate':'0.002'," + TICKS + "}",
                "{'op':'create_derivative_limit_order','subaccount':'ben/1','market':'PERP','side':'buy',"
                        + "'price':'110','quantity':'1','margin':'11'}",
                sell.formatted("derivative", "'market':'PERP','price':'110','margin':'110'"),
                "{'op':'end_block'}",
                "{'op':'begin_block','time':1001}",
                relay.formatted(100),
                sell.formatted("spot", "'market':'SPOT','price':'100'"),
                sell.formatted("derivative", "'market':'PERP','price':'100','margin':'100'"),
                sell.formatted("binary_options", "'market':'RAIN','price':'0.5','margin':'0.5'"),
                "{'op':'end_block'}",
                "{'op':'begin_block','time':1002}");
        openStream(TRADING_STREAM, first, "trading");
        openStream(FULL_STREAM, second, "full");
    }

    private void openStream(long id, VerifyingKey key, String scope) {
        assertThat(register("ann", key, scope)).contains(OK);
        OpenStreamEncoder open = new OpenStreamEncoder().wrapAndApplyHeader(envelope, 0, header);
        open.sender(Templates.OPERATOR).stream(id).resume(Bool.FALSE).cancelOnDisconnect(Bool.FALSE);
        key.putTo(envelope, open.offset() + OpenStreamEncoder.publicKeyEncodingOffset());
        assertThat(engine.apply(envelope, 0)).isTrue();
        log.drain((audience, event, offset, length) -> {});
    }

    private String register(String account, VerifyingKey key, String scope) {
        return send(
                NO_STREAM,
                "{'op':'register_key','account':'%s','public_key':'%s','scope':'%s'}".formatted(account, key, scope));
    }

    private String revoke(String account, VerifyingKey key) {
        return send(NO_STREAM, "{'op':'revoke_key','account':'%s','public_key':'%s'}".formatted(account, key));
    }

    private void accept(String... commands) {
        Stream.of(commands)
                .forEach(command -> assertThat(send(NO_STREAM, command)).contains(OK));
    }

    private String send(long inStream, String command) {
        stream = inStream;
        answer.reset();
        runner.apply(parse(command));
        runner.flush();
        return answer.toString(UTF_8);
    }

    private void applyInStream(DirectBuffer command, int offset, int length) {
        if (stream == NO_STREAM) {
            engine.apply(command, offset);
        } else {
            RequestEncoder request = new RequestEncoder().wrapAndApplyHeader(envelope, 0, header);
            request.sender(ANN).stream(stream).number(++requests).putCommand(command, offset, length);
            engine.apply(envelope, 0);
        }
        log.drain(runner);
    }

    private static TextCommand parse(String command) {
        return TextCommand.parse(command.replace('\'', '"'));
    }
}
