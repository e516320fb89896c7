package io.uncross.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.journal.History;
import io.uncross.journal.Replay;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatorKeysTest {
    private static final String KEY = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
    private static final long STREAM = 7;

    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();

    @Test
    void aReplayFromASnapshotKnowsTheKeysAndStreamsOfBeforeItUntilTheyLogOut(@TempDir Path data) throws IOException {
        long snapshot;
        try (TestExchange exchange = new TestExchange(data)) {
            exchange.run("""
                {"op":"register_key","account":"operator","public_key":"%s","scope":"cashier"}""".formatted(KEY));
            apply(
                    exchange,
                    new OpenStreamEncoder()
                            .wrapAndApplyHeader(buffer, 0, header).sender(Templates.OPERATOR).stream(STREAM)
                                    .putPublicKey(HexFormat.of().parseHex(KEY), 0, 32)
                                    .resume(Bool.FALSE)
                                    .cancelOnDisconnect(Bool.FALSE));
            exchange.directory.snapshot();
            snapshot = exchange.directory.replica().sequence();
            request(exchange, 1);
            apply(
                    exchange,
                    new CloseStreamEncoder()
                            .wrapAndApplyHeader(buffer, 0, header).sender(Templates.OPERATOR).stream(STREAM)
                                    .logout(Bool.TRUE));
            request(exchange, 2);
        }

        OperatorKeys keys = new OperatorKeys();
        EventContext context = new EventContext();
        context.addObserver(keys);
        List<OperatorKeys.@Nullable SendingKey> senders = new ArrayList<>();
        try (Replay replay = History.open(data).fromSnapshot(snapshot, replica -> true, snapshot + 3)) {
            context.attachTo(replay.replica());
            while (replay.next()) {
                senders.add(keys.beforeCommand(replay));
                context.apply(replay);
            }
        }

        assertThat(senders).containsExactly(new OperatorKeys.SendingKey(KEY, KeyScope.CASHIER), null, null);
    }

    private void request(TestExchange exchange, long number) {
        DirectBuffer command = exchange.encode("{\"op\":\"open_account\",\"account\":\"alice\"}");
        apply(
                exchange,
                new RequestEncoder()
                        .wrapAndApplyHeader(buffer, 0, header).sender(Templates.OPERATOR).stream(STREAM)
                                .number(number)
                                .putCommand(command, 0, command.capacity()));
    }

    private void apply(TestExchange exchange, MessageEncoderFlyweight message) {
        exchange.directory.apply(buffer, 0, MessageHeaderEncoder.ENCODED_LENGTH + message.encodedLength());
    }
}
