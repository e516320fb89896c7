package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.HeaderFlyweight;
import io.uncross.client.Client;
import io.uncross.client.SessionException;
import io.uncross.client.SessionOptions;
import io.uncross.engine.pipeline.PipelineSettings;
import io.uncross.gateway.SingleNode;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.journal.DataDirectory;
import io.uncross.protocol.sbe.ChallengeDecoder;
import io.uncross.protocol.sbe.ClientHelloDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.NodeHelloDecoder;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.Address;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Somebody on the way between a real client and a real node, who reads and changes their datagrams. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EncryptionTest {
    /** Where a batch begins in a datagram of Aeron's. */
    private static final int BATCH = DataHeaderFlyweight.HEADER_LENGTH;

    /** Where the first plain message begins. */
    private static final int MESSAGE = BATCH + Integer.BYTES;

    private static final String SECRET = "zzzz";
    private static final String REGISTER = "{\"op\":\"register_denom\",\"denom\":\"%s\",\"decimals\":2}";
    private static final GatewayLimits LIMITS = new GatewayLimits();
    private static final AtomicInteger DENOMS = new AtomicInteger();

    private static DataDirectory directory;
    private static SingleNode node;
    private static SigningKey operatorKey;
    private static VerifyingKey nodeKey;
    private static Client host;

    /** All that has passed the relay, a character for each byte. */
    @SuppressWarnings("JdkObsolete") // Two threads use it.
    private final StringBuffer overheard = new StringBuffer();

    private volatile Consumer<ByteBuffer> meddling = datagram -> {};
    private DatagramRelay relay;

    @BeforeAll
    static void startNode(@TempDir Path data) {
        directory = DataDirectory.open(data, Assertions::fail);
        node = new SingleNode(directory, new PipelineSettings(), Address.parse("127.0.0.1:0"), LIMITS);
        operatorKey = SigningKey.read(data.resolve("operator.key"));
        nodeKey = VerifyingKey.read(data.resolve("node.key.pub"));
        host = Client.connect(SteadyTraders.patient(node.address().toString()).allowUnencrypted(true));
    }

    @AfterAll
    static void stopNode() {
        host.close();
        node.close();
        directory.close();
    }

    @BeforeEach
    void startRelay() throws IOException {
        LIMITS.schemaVersion(Schema.VERSION);
        relay = new DatagramRelay(node.address(), datagram -> {
            if (datagram.limit() > MESSAGE
                    && datagram.getShort(HeaderFlyweight.TYPE_FIELD_OFFSET) == HeaderFlyweight.HDR_TYPE_DATA) {
                overheard.append(StandardCharsets.ISO_8859_1.decode(datagram.duplicate()));
                meddling.accept(datagram);
            }
            return true;
        });
    }

    @AfterEach
    void stopRelay() throws Exception {
        relay.close();
    }

    @Test
    void neitherTheClientsKeyNorItsRequestsNorItsReportsCanBeRead() {
        trade(options().nodeKey(nodeKey));

        assertThat(overheard).contains(text(nodeKey)).doesNotContain(text(operatorKey.publicKey()), SECRET + SECRET);
    }

    @Test
    void aNodeThatCannotEncryptIsUsedOnlyIfThatIsAllowedAndThenAllCanBeRead() {
        LIMITS.schemaVersion(0);

        assertRefused(options(), "does not encrypt", "--allow-unencrypted");
        assertRefused(options().nodeKey(nodeKey).allowUnencrypted(true), "does not encrypt", "pinned key");
        trade(options().allowUnencrypted(true));

        assertThat(overheard).contains(text(operatorKey.publicKey()), SECRET + SECRET);
    }

    @Test
    void aClientWhoseHelloIsSpoiltSaysNothingMore() {
        meddling = EncryptionTest::spoilHello;

        assertRefused(options(), "does not encrypt", "somebody on the way");
    }

    @Test
    void evenAClientThatAllowsItIsNotForcedDownOnANodeThatCanEncrypt() {
        GatewayCounters counters = node.gateway().counters();
        long refused = counters.goodbyes(GoodbyeReason.ENCRYPTION_REQUIRED);
        meddling = datagram -> {
            if (counters.goodbyes(GoodbyeReason.ENCRYPTION_REQUIRED) < refused + 2) {
                spoilHello(datagram);
            }
        };

        trade(options().allowUnencrypted(true));

        assertThat(counters.goodbyes(GoodbyeReason.ENCRYPTION_REQUIRED)).isGreaterThanOrEqualTo(refused + 2);
        assertThat(overheard).doesNotContain(SECRET + SECRET);
    }

    @ParameterizedTest
    @ValueSource(ints = {ChallengeDecoder.TEMPLATE_ID, ClientHelloDecoder.TEMPLATE_ID, NodeHelloDecoder.TEMPLATE_ID})
    void aKeyThatIsChangedOnTheWayIsNoticed(int template) {
        int key = MESSAGE + MessageHeaderDecoder.ENCODED_LENGTH;
        meddling = datagram -> {
            if (isPlain(datagram, template)) {
                datagram.put(key, (byte) ~datagram.get(key));
            }
        };

        assertRefused(options(), "did not prove who it is");
    }

    @Test
    void aNodeWithAnotherKeyThanThePinnedOneGetsNoLogon() {
        VerifyingKey other = SigningKey.generate().publicKey();
        long logons = node.gateway().counters().get(CounterId.LOGONS);

        assertRefused(options().nodeKey(other), "has the key " + nodeKey, "not the pinned key " + other);

        assertThat(node.gateway().counters().get(CounterId.LOGONS)).isEqualTo(logons);
    }

    @Test
    void aBatchThatIsChangedOnTheWayIsDroppedAndItsRequestIsAppliedOnceAfterAll() {
        GatewayCounters counters = node.gateway().counters();
        long forged = counters.get(CounterId.FORGED_BATCHES);
        try (Client client = host.connectAnother(options())) {
            assertThat(client.markets().join()).isEmpty();
            meddling = datagram -> {
                if (!isPlain(datagram) && counters.get(CounterId.FORGED_BATCHES) == forged) {
                    datagram.put(BATCH, (byte) ~datagram.get(BATCH));
                }
            };

            // A second registration would be refused.
            assertThat(client.send(REGISTER.formatted("once")).join().ok()).isTrue();
        }
        assertThat(counters.get(CounterId.FORGED_BATCHES)).isGreaterThan(forged);
    }

    private SessionOptions options() {
        return SteadyTraders.patient(relay.address().toString()).key(operatorKey);
    }

    /** The name is one letter over and over, so that it would show through the packing of messages too. */
    private static void trade(SessionOptions options) {
        String denom = SECRET.repeat(3) + DENOMS.incrementAndGet();
        try (Client client = host.connectAnother(options)) {
            assertThat(client.send(REGISTER.formatted(denom)).join().ok()).isTrue();
        }
    }

    private void assertRefused(SessionOptions options, String... words) {
        assertThatThrownBy(() -> host.connectAnother(options))
                .isInstanceOf(SessionException.class)
                .hasMessageContainingAll(words);
        assertThat(overheard).doesNotContain(text(operatorKey.publicKey()));
    }

    /** The node then answers as one of the first release does, which knows no such message. */
    private static void spoilHello(ByteBuffer datagram) {
        if (isPlain(datagram, ClientHelloDecoder.TEMPLATE_ID)) {
            datagram.putShort(MESSAGE + MessageHeaderDecoder.templateIdEncodingOffset(), (short) 299);
        }
    }

    private static boolean isPlain(ByteBuffer datagram, int template) {
        return isPlain(datagram)
                && datagram.getShort(MESSAGE + MessageHeaderDecoder.templateIdEncodingOffset()) == template;
    }

    /** A plain batch begins with the length of its one message. */
    private static boolean isPlain(ByteBuffer datagram) {
        return datagram.getInt(BATCH) == datagram.getInt(0) - MESSAGE;
    }

    private static String text(VerifyingKey key) {
        return new String(key.bytes(), StandardCharsets.ISO_8859_1);
    }
}
