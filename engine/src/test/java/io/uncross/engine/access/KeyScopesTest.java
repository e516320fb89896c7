package io.uncross.engine.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.Engine;
import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.GroupSizeEncodingEncoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.QueryEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.schema.BlockLayout;
import io.uncross.protocol.schema.FieldType;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command of the schema with every scope, and the ways in which a key might do more than its scope says. */
class KeyScopesTest {
    private static final int ANN = 1;
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final long NO_STREAM = 0;
    private static final String OK = "\"ok\":true";
    private static final String BARRED = "with a key";
    private static final String ORDER =
            "{'op':'create_spot_limit_order','subaccount':'ann/1','market':'SPOT','side':'buy','price':'1','quantity':'1'}";

    /** What each scope may send besides queries. A new command belongs here only if the manual gives it to the scope. */
    private static final Map<String, String> COMMANDS = Map.of(
            "read", "",
            "feeder", "relay_price",
            "cashier", "open_account fund pay_out",
            "risk", "set_trading_mode set_market_limits suspend_account resume_account mass_cancel",
            "trading", """
                    create_spot_limit_order create_spot_market_order cancel_spot_order batch_create_spot_limit_orders
                    batch_cancel_spot_orders create_derivative_limit_order create_derivative_market_order
                    cancel_derivative_order batch_create_derivative_limit_orders batch_cancel_derivative_orders
                    batch_update_orders replace_order create_binary_options_limit_order cancel_binary_options_order
                    create_binary_options_market_order cancel_all_orders reduce_order mass_cancel cancel_all_after
                    deposit subaccount_transfer increase_position_margin decrease_position_margin liquidate_position
                    """);

    private final EventLog log = new EventLog();
    private final ByteArrayOutputStream answer = new ByteArrayOutputStream();
    private final CommandRunner runner = new CommandRunner(this::applyText, answer);
    private final UnsafeBuffer envelope = new UnsafeBuffer(new byte[8192]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final VerifyingKey key = SigningKey.generate().publicKey();
    private Engine engine = new Engine(log);
    private int owner;
    private long stream;
    private long streams;
    private long requests;

    @ParameterizedTest
    @CsvSource({
        "ann, full",
        "ann, trading",
        "ann, read",
        "ann, feeder",
        "operator, full",
        "operator, trading",
        "operator, read",
        "operator, feeder",
        "operator, cashier",
        "operator, risk"
    })
    void aKeyMaySendWhatItsScopeListsAndNothingElseWhoeverItActsFor(String account, String scope) {
        openExchange();
        logOn(account, scope);
        List<MessageType> all = Schema.get().messages().stream()
                .filter(type -> Templates.isCommand(type.templateId()) || Templates.isQuery(type.templateId()))
                .filter(type -> !Templates.isEnvelope(type.templateId()))
                .toList();
        List<MessageType> expected =
                all.stream().filter(type -> isListed(scope, type)).toList();

        assertThat(all).hasSizeGreaterThan(80);
        for (int sender : List.of(owner, ANN)) {
            assertThat(all.stream().filter(type -> passesScope(type, sender)).map(MessageType::name))
                    .containsExactlyElementsOf(
                            expected.stream().map(MessageType::name).toList());
        }
    }

    @Test
    void eachScopeCanDoItsJob() {
        openExchange();
        logOn("ann", "feeder");
        assertThat(send("{'op':'relay_price','sender':'ann','base':'ETH','quote':'USD','price':'7'}"))
                .contains(OK);

        openExchange();
        logOn("operator", "cashier");
        assertThat(send("{'op':'fund','account':'ben','denom':'usdt','amount':'5'}"))
                .contains(OK);
        assertThat(send("{'op':'pay_out','account':'ben','denom':'usdt','amount':'2'}"))
                .contains(OK);
        assertThat(send("{'op':'state'}")).contains("\"ben\":{\"usdt\":\"3\"}");

        openExchange();
        logOn("operator", "risk");
        assertThat(send("{'op':'mass_cancel','subaccount':'ann/1'}")).contains("\"cancelled_count\":1");
        assertThat(send("{'op':'suspend_account','account':'ann'}")).contains(OK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"trading", "read", "feeder", "cashier", "risk"})
    void noScopeWidensItselfByAKeyOrAProposal(String scope) {
        openExchange();
        String spend = "{'op':'spend_community_pool','account':'ann','denom':'usdt','amount':'1'}";
        accept("{'op':'fund_community_pool','sender':'ann','denom':'usdt','amount':'9'}");
        accept("{'op':'submit_proposal','sender':'ann','proposal':" + spend + "}");
        logOn("operator", scope);
        String before = stateAndKeys();

        assertThat(List.of(
                        send(registration("operator", key, "full")),
                        send(registration("ann", SigningKey.generate().publicKey(), "full")),
                        send("{'op':'submit_proposal','proposal':" + spend + "}"),
                        send("{'op':'approve_proposal','proposal_id':1}"),
                        send("{'op':'withdraw','subaccount':'ann/1','denom':'usdt','amount':'1'}")))
                .allSatisfy(refused -> assertThat(refused).contains("unauthorized", BARRED));
        assertThat(stateAndKeys()).isEqualTo(before);
    }

    @Test
    void aTradersReadKeyAsksOnlyAsItsOwnAccount() {
        openExchange();
        logOn("ann", "read");

        assertThat(send("{'op':'list_orders','sender':'ann'}")).contains(OK, "ann/1");
        assertThat(send("{'op':'state','sender':'operator'}")).contains("unauthorized");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cashier", "risk"})
    void theStaffsScopesAreTheOperatorsAlone(String scope) {
        openExchange();

        assertThat(bare(registration("ann", key, scope))).contains("invalid_command", "scope");
    }

    @ParameterizedTest
    @CsvSource({"1, read", "1, risk", "2, feeder", "2, cashier"})
    void theOperatorsLastFullKeyKeepsItsScope(int rules, String scope) {
        engine = Engine.withRules(rules, log);
        accept(registration("operator", key, "full"));

        assertThat(bare(registration("operator", key, scope))).contains("last full key");
    }

    @ParameterizedTest
    @CsvSource({"full, 0", "trading, 0", "read, 1", "feeder, 1"})
    void onlyAKeyThatMayTradeCancelsByLeaving(String scope, int ordersLeft) {
        openExchange();
        logOn("ann", scope);

        new CloseStreamEncoder()
                .wrapAndApplyHeader(envelope, 0, header).sender(0).stream(streams)
                        .logout(Bool.FALSE);
        applyEnvelope();

        assertThat(liveOrders()).isEqualTo(ordersLeft);
    }

    @Test
    void aSessionThatLosesTheRightToTradeCancelsAsIfItHadLeft() {
        openExchange();
        logOn("ann", "full");
        accept(registration("ann", key, "trading"));
        assertThat(liveOrders()).isOne();

        accept(registration("ann", key, "read"));

        assertThat(liveOrders()).isZero();
        assertThat(send(ORDER)).contains(BARRED);
    }

    @Test
    void aSuspendedAccountsRequestUsesUpItsNumber() {
        openExchange();
        logOn("ann", "full");
        accept("{'op':'suspend_account','account':'ann'}");
        assertThat(send(ORDER)).contains("account_suspended");
        assertThat(send("{'op':'list_balances','sender':'ann'}")).contains(OK);
        accept("{'op':'resume_account','account':'ann'}");

        requests = 0;
        send(ORDER);

        assertThat(liveOrders()).isZero();
    }

    private static boolean isListed(String scope, MessageType type) {
        if (scope.equals("full")
                || List.of(COMMANDS.get(scope).split("\\s+", -1)).contains(type.name())) {
            return true;
        }
        return scope.equals("feeder")
                ? Set.of("list_names", "require_rules_version").contains(type.name())
                : Templates.isQuery(type.templateId());
    }

    /** Sends a message that is all zeros but for its accounts. Its handler may refuse it, but not for its key. */
    private boolean passesScope(MessageType type, int sender) {
        UnsafeBuffer message = new UnsafeBuffer(new byte[4096]);
        wrapInEnvelope(message, 0, writeBlank(type, sender, message, 0));
        engine.apply(envelope, 0);
        List<String> rules = new ArrayList<>();
        log.drain((audience, event, offset, length) -> {
            if (Templates.templateId(event, offset) == ExplanationDecoder.TEMPLATE_ID) {
                var explanation =
                        new ExplanationDecoder().wrapAndApplyHeader(event, offset, new MessageHeaderDecoder());
                rules.add(explanation.field() + " " + explanation.rule());
            }
        });
        return rules.stream().noneMatch(rule -> rule.contains(BARRED));
    }

    /** Returns where the message ends. */
    private int writeBlank(MessageType type, int account, UnsafeBuffer out, int start) {
        BlockLayout body = type.body();
        header.wrap(out, start)
                .blockLength(body.length())
                .templateId(type.templateId())
                .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                .version(type.lastExtended());
        body.fields().stream()
                .filter(field -> field.type() == FieldType.ACCOUNT || field.type() == FieldType.SUBACCOUNT)
                .forEach(field -> out.putInt(start + HEADER + field.offset(), account));
        int end = start + HEADER + body.length();
        for (BlockLayout.Group group : body.groups()) {
            new GroupSizeEncodingEncoder()
                    .wrap(out, end)
                    .blockLength(group.item().length())
                    .numInGroup(0);
            end += GroupSizeEncodingEncoder.ENCODED_LENGTH;
        }
        for (BlockLayout.Data data : body.data()) {
            int nested = end + data.lengthSize();
            int length = writeBlank(Schema.get().op("enable_exchange"), account, out, nested) - nested;
            out.putInt(end, length);
            end = nested + length;
        }
        return end;
    }

    /** Ann has one order, and relays ETH/USD. */
    private void openExchange() {
        engine = new Engine(log);
        accept("{'op':'register_denom','denom':'usdt','decimals':6}");
        accept("{'op':'register_denom','denom':'eth','decimals':6}");
        accept("{'op':'fund','account':'ann','denom':'usdt','amount':'100'}");
        accept("{'op':'deposit','subaccount':'ann/1','denom':'usdt','amount':'50'}");
        accept("{'op':'begin_block','time':1000}");
        accept("{'op':'grant_price_feeder','base':'ETH','quote':'USD','relayer':'ann'}");
        accept("{'op':'launch_spot_market','ticker':'SPOT','base_denom':'eth','quote_denom':'usdt',"
                + "'min_price_tick_size':'0.01','min_quantity_tick_size':'1'}");
        accept(ORDER);
    }

    /** The session asks for cancel-on-disconnect. */
    private void logOn(String account, String scope) {
        owner = account.equals("ann") ? ANN : Templates.OPERATOR;
        accept(registration(account, key, scope));
        OpenStreamEncoder open = new OpenStreamEncoder().wrapAndApplyHeader(envelope, 0, header);
        open.sender(Templates.OPERATOR).stream(++streams).resume(Bool.FALSE).cancelOnDisconnect(Bool.TRUE);
        key.putTo(envelope, open.offset() + OpenStreamEncoder.publicKeyEncodingOffset());
        applyEnvelope();
    }

    private static String registration(String account, VerifyingKey publicKey, String scope) {
        return "{'op':'register_key','account':'%s','public_key':'%s','scope':'%s'}"
                .formatted(account, publicKey, scope);
    }

    /** A refused request uses up its number, and changes nothing else. */
    private String stateAndKeys() {
        return bare("{'op':'state'}") + bare("{'op':'list_keys'}").replaceAll("\"last_number\":\\d+", "");
    }

    private long liveOrders() {
        return Pattern.compile("order_row")
                .matcher(bare("{'op':'list_orders'}"))
                .results()
                .count();
    }

    private void accept(String command) {
        assertThat(bare(command)).contains(OK);
    }

    private String bare(String command) {
        return apply(NO_STREAM, command);
    }

    private String send(String command) {
        return apply(streams, command);
    }

    private String apply(long inStream, String command) {
        stream = inStream;
        answer.reset();
        runner.apply(TextCommand.parse(command.replace('\'', '"')));
        runner.flush();
        return answer.toString(UTF_8);
    }

    private void applyText(DirectBuffer command, int offset, int length) {
        if (stream == NO_STREAM) {
            engine.apply(command, offset);
        } else {
            wrapInEnvelope(command, offset, length);
            engine.apply(envelope, 0);
        }
        log.drain(runner);
    }

    private void wrapInEnvelope(DirectBuffer command, int offset, int length) {
        if (Templates.isQuery(Templates.templateId(command, offset))) {
            new QueryEncoder()
                    .wrapAndApplyHeader(envelope, 0, header).sender(owner).stream(streams)
                            .number(++requests)
                            .putQuery(command, offset, length);
        } else {
            new RequestEncoder()
                    .wrapAndApplyHeader(envelope, 0, header).sender(owner).stream(streams)
                            .number(++requests)
                            .putCommand(command, offset, length);
        }
    }

    private void applyEnvelope() {
        assertThat(engine.apply(envelope, 0)).isTrue();
        log.drain(runner);
    }
}
