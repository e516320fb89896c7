package io.uncross.engine.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.Engine;
import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.QueryEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AccessTest {
    private static final String OPEN_BOB = "{'op':'open_account','account':'bob'}";

    private final EventLog log = new EventLog();
    private final Directory directory = new Directory();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final VerifyingKey key = SigningKey.generate().publicKey();
    private final List<Integer> lastEvents = new ArrayList<>();
    private Engine engine = new Engine(log);

    @BeforeEach
    void registerTheOperatorsKey() {
        assertThat(keyCommand("register_key", "operator", key)).isTrue();
    }

    @Test
    void aNumberIsAppliedOnceAlsoAcrossASnapshot() {
        open(5, Bool.FALSE);
        assertThat(request(5, 1, "{'op':'open_account','account':'alice'}")).isTrue();
        assertThat(request(5, 2, "{'op':'open_account','account':'no spaces'}")).isFalse();
        byte[] before = snapshot();

        engine = Engine.restore(new ByteArrayInputStream(before), log);

        for (int number = 1; number <= 2; number++) {
            request(5, number, OPEN_BOB);
            assertThat(lastEvents).startsWith(RequestRepeatedDecoder.TEMPLATE_ID);
        }
        assertThat(snapshot()).isEqualTo(before);
        request(5, 3, OPEN_BOB);
        assertThat(lastEvents).startsWith(AccountOpenedDecoder.TEMPLATE_ID);
    }

    @Test
    void aQueryLeavesNoTrace() {
        open(5, Bool.FALSE);
        byte[] before = snapshot();
        int length = encode("{'op':'state'}");
        new QueryEncoder()
                .wrapAndApplyHeader(buffer, 0, header).sender(0).stream(5)
                        .number(9)
                        .putQuery(encoder.buffer(), 0, length);

        assertThat(apply(buffer)).isTrue();
        assertThat(snapshot()).isEqualTo(before);
    }

    @Test
    void aRevokedKeysStreamsAreGoneEvenIfItIsRegisteredAgain() {
        assertThat(keyCommand("register_key", "operator", SigningKey.generate().publicKey()))
                .isTrue();
        open(5, Bool.FALSE);

        assertThat(keyCommand("revoke_key", "operator", key)).isTrue();

        assertThat(request(5, 1, OPEN_BOB)).isFalse();
        assertThat(open(6, Bool.FALSE)).isFalse();
        assertThat(keyCommand("revoke_key", "operator", key)).isFalse();
        assertThat(keyCommand("register_key", "operator", key)).isTrue();
        assertThat(open(5, Bool.TRUE)).isFalse();
    }

    @Test
    void aKeyBelongsToOneAccountAndMustBeOneThatOnlyItsHolderCanSignFor() {
        encode(OPEN_BOB);
        apply(encoder.buffer());

        assertThat(keyCommand("register_key", "bob", key)).isFalse();
        assertThat(keyCommand("revoke_key", "bob", key)).isFalse();
        assertThat(keyCommand("register_key", "bob", VerifyingKey.ANONYMOUS)).isFalse();
        assertThat(keyCommand("register_key", "nobody", SigningKey.generate().publicKey()))
                .isFalse();
    }

    @Test
    void aKeyWithTooManyStreamsForgetsTheOldestThatHasNoSession() {
        for (int stream = 1; stream <= RequestStreams.MAX_PER_KEY; stream++) {
            open(stream, Bool.FALSE);
        }
        for (int stream = 2; stream <= 3; stream++) {
            new CloseStreamEncoder()
                    .wrapAndApplyHeader(buffer, 0, header).sender(0).stream(stream)
                            .logout(Bool.FALSE);
            apply(buffer);
        }

        open(-1, Bool.FALSE);

        assertThat(open(1, Bool.TRUE)).isTrue();
        assertThat(open(2, Bool.TRUE)).isFalse();
        assertThat(open(3, Bool.TRUE)).isTrue();
    }

    private boolean keyCommand(String op, String account, VerifyingKey publicKey) {
        encode("{'op':'%s','account':'%s','public_key':'%s'}".formatted(op, account, publicKey));
        return apply(encoder.buffer());
    }

    private boolean open(long stream, Bool resume) {
        OpenStreamEncoder open = new OpenStreamEncoder().wrapAndApplyHeader(buffer, 0, header);
        open.sender(0).stream(stream).resume(resume).cancelOnDisconnect(Bool.TRUE);
        key.putTo(buffer, open.offset() + OpenStreamEncoder.publicKeyEncodingOffset());
        return apply(buffer);
    }

    private boolean request(long stream, long number, String command) {
        int length = encode(command);
        RequestEncoder request = new RequestEncoder().wrapAndApplyHeader(buffer, 0, header);
        request.sender(0).stream(stream).number(number).putCommand(encoder.buffer(), 0, length);
        return apply(buffer);
    }

    private int encode(String json) {
        return encoder.encode(TextCommand.parse(json.replace('\'', '"')));
    }

    private boolean apply(DirectBuffer command) {
        boolean accepted = engine.apply(command, 0);
        lastEvents.clear();
        log.drain((audience, event, offset, length) -> {
            directory.onEvent(event, offset);
            lastEvents.add(Templates.templateId(event, offset));
        });
        return accepted;
    }

    private byte[] snapshot() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        engine.writeSnapshot(out);
        return out.toByteArray();
    }
}
