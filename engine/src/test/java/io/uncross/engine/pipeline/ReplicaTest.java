package io.uncross.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.engine.embedded.CommandRunner;
import io.uncross.engine.pipeline.ScriptedGateway.Released;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ExplanationDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    @Test
    void aFieldThatAnEventGainedLaterIsNoPartOfTheDigest() {
        assertThat(digestAfterFund(",\"reference\":\"wire 7\"")).isEqualTo(digestAfterFund(""));
    }

    private final List<DirectBuffer> commands = SpotCommands.flow(3, 1000);

    @Test
    void theDigestIsTheCountAndTheCrcOfEachEventAfterItsLengthAndAudience() {
        Replica replica = new Replica();
        commands.forEach(command -> replica.apply(command, 0));

        assertThat(replica.digest()).isEqualTo(digestByDefinition());
        assertThat(ScriptedGateway.expected(commands))
                .extracting(Released::template)
                .contains(FillDecoder.TEMPLATE_ID, ExplanationDecoder.TEMPLATE_ID);
    }

    @Test
    void queriesFlushesAndRestoresLeaveTheDigestAlone() throws IOException {
        Replica replica = new Replica();
        for (DirectBuffer command : commands) {
            replica.apply(command, 0);
            if (replica.sequence() % 7 == 0) {
                replica.apply(SpotCommands.state(), 0);
            }
            if (replica.sequence() % 11 == 0) {
                replica.flush();
            }
            if (!replica.blockOpen()) {
                ByteArrayOutputStream state = new ByteArrayOutputStream();
                replica.writeState(state);
                replica = new Replica(
                        new ByteArrayInputStream(state.toByteArray()), replica.sequence(), replica.digest());
            }
        }

        assertThat(replica.sequence()).isEqualTo(commands.size());
        assertThat(replica.digest()).isEqualTo(digestByDefinition());
    }

    private long digestByDefinition() {
        CRC32C crc = new CRC32C();
        MessageTranslator translator = new MessageTranslator();
        long count = 0;
        for (Released event : ScriptedGateway.expected(commands)) {
            if (!event.isInput() && Templates.isEvent(event.template())) {
                byte[] bytes = new byte
                        [translator.translateToFirstForm(
                                new UnsafeBuffer(HexFormat.of().parseHex(event.hex())), 0)];
                translator.buffer().getBytes(0, bytes);
                ByteBuffer frame = ByteBuffer.allocate(8 + bytes.length).order(ByteOrder.LITTLE_ENDIAN);
                crc.update(frame.putInt(bytes.length)
                        .putInt((int) event.tag())
                        .put(bytes)
                        .flip());
                count += frame.capacity();
            }
        }
        return (count << 32) | crc.getValue();
    }

    private static long digestAfterFund(String moreFields) {
        Replica replica = new Replica();
        CommandRunner runner = new CommandRunner(
                (buffer, offset, length) -> {
                    replica.apply(buffer, offset);
                    replica.flush();
                },
                OutputStream.nullOutputStream());
        replica.deliverTo(runner);
        runner.apply(TextCommand.parse("{\"op\":\"register_denom\",\"denom\":\"usdt\",\"decimals\":6}"));
        long before = replica.digest();
        runner.apply(TextCommand.parse(
                "{\"op\":\"fund\",\"account\":\"ann\",\"denom\":\"usdt\",\"amount\":1" + moreFields + "}"));
        assertThat((replica.digest() - before) >>> Integer.SIZE)
                .as("the bytes of an account and two postings")
                .isGreaterThan(250);
        return replica.digest();
    }
}
