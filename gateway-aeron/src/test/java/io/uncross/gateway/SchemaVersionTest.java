package io.uncross.gateway;

import static io.uncross.gateway.TestNode.MARKET;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.client.CommandSession;
import io.uncross.client.Market;
import io.uncross.client.MarketListener;
import io.uncross.client.MarketView;
import io.uncross.client.Order;
import io.uncross.client.RefusalException;
import io.uncross.client.Session;
import io.uncross.engine.Engine;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.BatchUpdateOrdersEncoder;
import io.uncross.protocol.sbe.CaughtUpDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.FundDecoder;
import io.uncross.protocol.sbe.FundV1Encoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.ListBalancesEncoder;
import io.uncross.protocol.sbe.MarketDataEndDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.NextRequestEncoder;
import io.uncross.protocol.sbe.PostingDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionEncoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.StateEncoder;
import io.uncross.protocol.sbe.WelcomeDecoder;
import io.uncross.protocol.schema.MessageValidator;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SchemaVersionTest {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int ALICE = 1;
    private static final int USDT = 1;
    private static final String FUND = "{'op':'fund','account':'alice','denom':'usdt','amount':'%d'%s}";

    @TempDir
    private Path folder;

    @Test
    void aClientOfSchema0GetsEveryReportInItsOwnFormLiveFromMemoryAndFromTheJournal() throws Exception {
        try (TestNode node = new TestNode(folder)) {
            SigningKey key = node.trader("alice");
            node.trader("bob");
            Client alice = node.connect(key);
            TestTrader current = new TestTrader(node.connector, node.options(key));
            List<String> live;
            long stream;
            long start;
            try (RawClient old = RawClient.loggedOn(node, key)) {
                stream = old.stream;
                start = new WelcomeDecoder()
                        .wrapAndApplyHeader(
                                ofKind(old, WelcomeDecoder.TEMPLATE_ID).get(0), 0, new MessageHeaderDecoder())
                        .position();
                node.ok(FUND.formatted(5, ",'reference':'wire 1'"));
                node.ok("{'op':'pay_out','account':'alice','denom':'usdt','amount':'2','reference':'wire 2'}");
                node.ok(
                        "{'op':'external_transfer','sender':'bob','from':'bob/0','to':'alice/0','denom':'eth','amount':'1','reference':'gift'}");
                alice.place(Order.buy(MARKET, TEN, TEN)).join();
                node.ok(
                        "{'op':'create_spot_limit_order','subaccount':'bob/0','market':'ETH/USDT','side':'sell','price':'10','quantity':'1'}");
                node.nextBlock();
                alice.deposit(0, "usdt", ONE).join();
                node.nextBlock();
                old.send(bytes(new ListBalancesEncoder()
                        .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                        .sender(ALICE)));
                old.await(
                        () -> old.all.stream().anyMatch(message -> templateOf(message) == AcceptedDecoder.TEMPLATE_ID));
                live = eventsInSchema0(old);
            }
            // The same as a session of today's schema gets, but for the references and the id and time of the fill.
            List<String> rows = alice.send("{\"op\":\"list_balances\"}").join().events().stream()
                    .map(row -> HexFormat.of().formatHex(RawClient.copy(row, 0, row.capacity())))
                    .toList();
            List<String> reports = live.subList(0, live.size() - rows.size());
            assertThat(live).endsWith(rows.toArray(String[]::new));
            node.await(() -> current.heard.reports.size() >= reports.size());
            assertThat(current.heard.reports.stream().map(SchemaVersionTest::withoutLaterFields))
                    .containsExactlyElementsOf(reports);
            assertThat(current.heard.reports)
                    .extracting(RecordingListener.Report::template)
                    .contains(FillDecoder.TEMPLATE_ID, BalanceUpdateDecoder.TEMPLATE_ID);
            assertThat(current.heard.reports)
                    .filteredOn(report -> !reports.contains(report.bytes()))
                    .hasSize(4);

            assertThat(catchUp(node, key, stream, start)).isEqualTo(reports);
            assertThat(node.count(CounterId.JOURNAL_CATCH_UPS)).isZero();
            node.restart();
            assertThat(catchUp(node, key, stream, start)).isEqualTo(reports);
            assertThat(node.count(CounterId.JOURNAL_CATCH_UPS)).isPositive();
        }
    }

    @Test
    void whatTheSafeguardsAddedReachesTodaysSessionsButNotOneOfSchema0() throws Exception {
        try (TestNode node = new TestNode(folder)) {
            SigningKey key = node.trader("alice");
            Client alice = node.connect(key);
            Client bob = node.connect(node.trader("bob"));
            String feed = "\"base\":\"ETH\",\"quote\":\"USD\"";
            String contract =
                    "\"ticker\":\"PERP\",\"quote_denom\":\"usdt\",\"oracle_base\":\"ETH\",\"oracle_quote\":\"USD\"";
            String relay = "{'op':'relay_price','sender':'alice',%s,'price':'%d'}";
            node.ok("{'op':'grant_price_feeder',%s,'relayer':'alice'}", feed);
            node.ok(relay, feed, 100);
            node.ok("{'op':'create_insurance_fund','sender':'bob',%s,'amount':'10'}", contract);
            node.ok(
                    "{'op':'launch_perpetual_market',%s,'initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02',"
                            + "'maker_fee_rate':'0','taker_fee_rate':'0.002','min_price_tick_size':'1','min_quantity_tick_size':'1'}",
                    contract);
            try (RawClient old = RawClient.loggedOn(node, key)) {
                node.ok("{'op':'update_derivative_market','market':'PERP','max_price_age':60}");
                node.nextBlock();
                String limits = "{'op':'set_feed_limits','sender':'%s',%s,'max_move':'0.1','confirm_seconds':5}";
                assertThat(TestNode.send(alice, limits, "alice", feed).error()).isEqualTo(ErrorCode.UNAUTHORIZED);
                node.ok(limits, "operator", feed);
                assertThat(TestNode.send(alice, relay, feed, 50).json()).contains("\"held\":true");
                TestNode.send(
                        alice,
                        "{'op':'submit_proposal','sender':'alice','title':'Her title','description':'Her words',"
                                + "'proposal':{'op':'update_spot_market','market':'ETH/USDT','min_notional':'1'}}");

                assertThat(List.of(alice, node.operator))
                        .allSatisfy(viewer -> assertThat(
                                        TestNode.send(viewer, "{'op':'state'}").json())
                                .contains("Her title", "Her words"));
                assertThat(TestNode.send(bob, "{'op':'state'}").json())
                        .contains("\"stale_reason\":\"held\"", "\"max_move\":\"0.1\"", "max_price_age")
                        .doesNotContain("Her ", "alice");
                assertThat(bob.markets().join()).extracting(Market::ticker).containsExactly(MARKET, "PERP");
                MarketView view = node.connector
                        .open(node.options(), new RecordingListener())
                        .subscribe("PERP", MarketListener.NONE);
                node.await(view::isLive);
                assertThat(view.terms().ticker()).isEqualTo("PERP");

                old.writer.subscribe(0, "PERP");
                old.next(MarketDataEndDecoder.TEMPLATE_ID);
                old.send(bytes(new StateEncoder()
                        .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                        .sender(ALICE)));
                old.next(AcceptedDecoder.TEMPLATE_ID);
                old.send(cancelAllInAnUnknownMarket());
                var item = new UnsafeBuffer(old.next(ItemResultDecoder.TEMPLATE_ID));

                assertThat(new ItemResultDecoder().wrapAndApplyHeader(item, 0, new MessageHeaderDecoder()))
                        .returns(ItemList.NONE, ItemResultDecoder::list)
                        .returns(ErrorCode.UNKNOWN_MARKET, ItemResultDecoder::error);
                assertThat(eventsInSchema0(old)).isNotEmpty();
                assertThat(old.all)
                        .extracting(SchemaVersionTest::templateOf)
                        .contains(MarketUpdateDecoder.TEMPLATE_ID)
                        .allMatch(template -> Schema.get().message(template).since() == 0);
            }
        }
    }

    @Test
    void anErrorThatSchema0LacksReachesItAsItsFallback() throws Exception {
        try (TestNode node = new TestNode(folder);
                RawClient old = RawClient.loggedOn(node, node.operatorKey())) {
            old.send(fund("once"));
            old.send(fund("once"));
            assertThat(old.nextRefusal()).isEqualTo(ErrorCode.INVALID_COMMAND);
            assertThat(eventsInSchema0(old)).isNotEmpty();
            assertThat(TestNode.send(node.operator, FUND.formatted(1, ",'reference':'once'"))
                            .error())
                    .isEqualTo(ErrorCode.DUPLICATE_REFERENCE);
            node.ok("{'op':'require_rules_version','rules_version':%d}", Engine.RULES_VERSION);
        }
    }

    @Test
    void aRequestIsJournaledInTheLowestVersionThatCarriesIt() throws Exception {
        try (TestNode node = new TestNode(folder);
                RawClient foreign = RawClient.loggedOn(node, node.operatorKey())) {
            byte[] next = bytes(new NextRequestEncoder()
                    .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                    .number(7));
            new MessageHeaderEncoder().wrap(new UnsafeBuffer(next), 0).version(1);
            foreign.send(next);
            foreign.send(fund(""));
            foreign.send(fund("kept"));
            assertThat(List.of(foreign.nextAnswered(), foreign.nextAnswered())).containsExactly(7L, 8L);
        }
        assertThat(journaled(FundDecoder.TEMPLATE_ID))
                .extracting(fund -> headerOf(fund).version())
                .containsExactly(0, 1);
    }

    @Test
    void aRaiseIsJournaledInTheSchemaOfItsRulesOnlyIfItIsAccepted() throws Exception {
        try (DataDirectory directory =
                DataDirectory.open(folder, StorageSettings.DEFAULT.withRulesVersion(1), warning -> {})) {
            byte[] firstCommand = fund("");
            directory.apply(new UnsafeBuffer(firstCommand), 0, firstCommand.length);
            directory.sync();
        }
        try (TestNode node = new TestNode(folder)) {
            Client trader = node.connect(node.trader("alice"));

            assertThat(raise(node.operator, Engine.RULES_VERSION + 1, Schema.VERSION))
                    .isEqualTo(ErrorCode.INVALID_COMMAND);
            assertThat(raise(trader, 2, 1)).isEqualTo(ErrorCode.UNAUTHORIZED);
            node.ok("{'op':'require_rules_version','rules_version':1}");
            assertThat(raise(node.operator, 2, 0))
                    .as("as a released client sends it")
                    .isEqualTo(ErrorCode.NONE);
            node.ok("{'op':'require_rules_version','rules_version':2}");
        }
        assertThat(journaled(RaiseRulesVersionDecoder.TEMPLATE_ID))
                .extracting(raise -> new MessageHeaderDecoder().wrap(raise, 0).version())
                .containsExactly(0, 0, 1);
    }

    @Test
    void whatAnOlderNodeLacksFailsAloneAndInItsTurn() throws Exception {
        GatewayLimits older = new GatewayLimits();
        older.schemaVersion(0);
        try (TestNode node = new TestNode(folder, older)) {
            RecordingListener heard = new RecordingListener();
            Session early = node.connector.open(node.options(node.operatorKey()), heard);
            for (String reference : List.of("first", "", "third", "fourth", "")) {
                byte[] fund = fund(reference);
                early.offer(new UnsafeBuffer(fund), 0, fund.length);
            }
            node.await(() -> early.unanswered() == 0);
            ErrorCode lacks = ErrorCode.INVALID_COMMAND;
            assertThat(heard.answers).containsExactly(lacks, ErrorCode.NONE, lacks, lacks, ErrorCode.NONE);
            assertThat(heard.reports)
                    .filteredOn(report -> report.template() == RefusedDecoder.TEMPLATE_ID)
                    .extracting(RecordingListener.Report::request)
                    .containsExactly(1L, 3L, 4L);

            ByteArrayOutputStream out = new ByteArrayOutputStream();
            CommandSession text =
                    new CommandSession(node.connector, node.options(node.operatorKey()), out, new RecordingListener());
            for (String line : List.of("{'op':'require_rules_version','rules_version':1}", FUND.formatted(1, ""))) {
                TextCommand command = TextCommand.parse(line.replace('\'', '"'));
                node.await(() -> text.offer(command));
            }
            node.await(() -> text.unanswered() == 0);
            text.flush();
            assertThat(out.toString(StandardCharsets.UTF_8).lines())
                    .satisfiesExactly(
                            line -> assertThat(line)
                                    .contains("\"ok\":false", "\"message\":\"the node lacks require_rules_version: "),
                            line -> assertThat(line).contains("\"ok\":true"));
        }
        assertThat(journaled(FundDecoder.TEMPLATE_ID)).hasSize(3);
    }

    @Test
    void aRequestThatWaitsWhileTheNodeGoesBackAReleaseIsNotAppliedWithoutItsField() throws Exception {
        GatewayLimits limits = new GatewayLimits();
        try (TestNode node = new TestNode(folder, limits)) {
            TestTrader operator = new TestTrader(
                    node.connector, node.options(node.operatorKey()).allowUnencrypted(true));
            Client client = node.connect(node.options(node.operatorKey()).allowUnencrypted(true));
            limits.schemaVersion(0);
            node.restart();
            for (String reference : List.of("", "waiting", "")) {
                byte[] fund = fund(reference);
                operator.session.offer(new UnsafeBuffer(fund), 0, fund.length);
            }
            operator.awaitAnswers();
            assertThat(operator.heard.answers)
                    .containsExactly(ErrorCode.NONE, ErrorCode.INVALID_COMMAND, ErrorCode.NONE);

            CompletableFuture<Answer> lacking =
                    client.send(FUND.formatted(1, ",'reference':'x'").replace('\'', '"'));
            assertThat(TestNode.send(client, FUND, 1, "").ok()).isTrue();
            assertThatThrownBy(lacking::join)
                    .cause()
                    .isInstanceOf(RefusalException.class)
                    .hasMessageContaining("the node lacks the field reference of fund");
        }
        assertThat(journaled(FundDecoder.TEMPLATE_ID)).hasSize(3);
    }

    private static List<String> catchUp(TestNode node, SigningKey key, long stream, long position)
            throws GeneralSecurityException {
        try (RawClient back = new RawClient(node.server().address(), "", stream)) {
            back.logOn(back.challenge(), key, key, position);
            back.next(CaughtUpDecoder.TEMPLATE_ID);
            return eventsInSchema0(back);
        }
    }

    /** Holds every message that a client got to schema 0, and gives the events among them. */
    private static List<String> eventsInSchema0(RawClient client) {
        MessageValidator validator = new MessageValidator();
        List<String> events = new ArrayList<>();
        for (byte[] message : client.all) {
            DirectBuffer buffer = new UnsafeBuffer(message);
            assertThat(headerOf(buffer).version()).isZero();
            assertThat(validator.isWellFormed(buffer, 0, message.length)).isTrue();
            if (templateOf(message) >= AcceptedDecoder.TEMPLATE_ID) {
                events.add(HexFormat.of().formatHex(message));
            }
        }
        return events;
    }

    private static String withoutLaterFields(RecordingListener.Report report) {
        Integer length = Map.of(
                        PostingDecoder.TEMPLATE_ID,
                        PostingDecoder.BLOCK_LENGTH,
                        FillDecoder.TEMPLATE_ID,
                        FillDecoder.BLOCK_LENGTH)
                .get(report.template());
        if (length == null) {
            return report.bytes();
        }
        byte[] event = HexFormat.of().parseHex(report.bytes());
        new MessageHeaderEncoder().wrap(new UnsafeBuffer(event), 0).version(0).blockLength(length);
        return HexFormat.of().formatHex(event, 0, HEADER + length);
    }

    /** The commands of one kind that sessions sent, without their envelopes. */
    private List<DirectBuffer> journaled(int template) throws IOException {
        List<DirectBuffer> commands = new ArrayList<>();
        History history = History.open(folder);
        int envelope = HEADER + RequestDecoder.BLOCK_LENGTH + RequestDecoder.commandHeaderLength();
        try (Replay replay = history.commands(1, history.extent().sequence())) {
            while (replay.next()) {
                if (Templates.templateId(replay.buffer(), replay.offset()) == RequestDecoder.TEMPLATE_ID
                        && Templates.templateId(replay.buffer(), replay.offset() + envelope) == template) {
                    commands.add(new UnsafeBuffer(
                            RawClient.copy(replay.buffer(), replay.offset() + envelope, replay.length() - envelope)));
                }
            }
        }
        return commands;
    }

    /** Sends a raise in the operator's name. */
    private static ErrorCode raise(Client client, long rules, int schema) {
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        RaiseRulesVersionEncoder raise = new RaiseRulesVersionEncoder()
                .wrapAndApplyHeader(buffer(), 0, header)
                .sender(Templates.OPERATOR)
                .rulesVersion(rules);
        header.version(schema);
        return client.send(raise.buffer(), 0, HEADER + raise.encodedLength())
                .join()
                .error();
    }

    private static byte[] cancelAllInAnUnknownMarket() {
        var batch = new BatchUpdateOrdersEncoder().wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder());
        batch.sender(ALICE).subaccount().account(ALICE).number(0);
        batch.spotMarketsToCancelAllCount(1).next().market(99);
        batch.derivativeMarketsToCancelAllCount(0);
        batch.spotOrdersToCancelCount(0);
        batch.derivativeOrdersToCancelCount(0);
        batch.spotOrdersToCreateCount(0);
        batch.derivativeOrdersToCreateCount(0);
        return bytes(batch);
    }

    /** Always with the header of schema 1. */
    private static byte[] fund(String reference) {
        FundV1Encoder fund = new FundV1Encoder()
                .wrapAndApplyHeader(buffer(), 0, new MessageHeaderEncoder())
                .sender(Templates.OPERATOR)
                .account("alice")
                .denom(USDT)
                .reference(reference);
        fund.amount().mantissa(1).exponent((byte) 0);
        return bytes(fund);
    }

    private static List<DirectBuffer> ofKind(RawClient client, int template) {
        return client.all.stream()
                .filter(message -> templateOf(message) == template)
                .<DirectBuffer>map(UnsafeBuffer::new)
                .toList();
    }

    private static UnsafeBuffer buffer() {
        return new UnsafeBuffer(new byte[512]);
    }

    private static byte[] bytes(MessageEncoderFlyweight message) {
        return RawClient.copy(message.buffer(), 0, HEADER + message.encodedLength());
    }

    private static int templateOf(byte[] message) {
        return Templates.templateId(new UnsafeBuffer(message), 0);
    }

    private static MessageHeaderDecoder headerOf(DirectBuffer message) {
        return new MessageHeaderDecoder().wrap(message, 0);
    }
}
