package io.uncross.protocol.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.Events;
import io.uncross.protocol.RandomMessages;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class RoundTripTest {
    private final Directory directory = Events.venue();
    private final CommandEncoder encoder = new CommandEncoder(directory);
    private final RandomMessages messages = new RandomMessages(1);

    @Test
    void everyCommandComesBackFromItsTextAsTheSameBytes() {
        for (MessageType type : Schema.get().ops()) {
            for (int i = 0; i < 30; i++) {
                byte[] message = inLowestVersion(messages.next(type));
                String text = write(new UnsafeBuffer(message));

                byte[] again = new byte[encoder.encode(TextCommand.parse(text))];
                encoder.buffer().getBytes(0, again);

                assertThat(again).as(text).isEqualTo(message);
            }
        }
    }

    @Test
    void everyEventIsOneLineThatStartsWithItsName() {
        for (MessageType type : Schema.get().messages()) {
            if (type.templateId() >= 300) {
                byte[] event = messages.next(type);

                assertThat(write(new UnsafeBuffer(event)))
                        .startsWith("{\"event\":\"" + type.name() + "\"")
                        .hasLineCount(1);
            }
        }
    }

    @Test
    void anAcceptedOrderIsWrittenWithNamesAndItsHash() {
        DirectBuffer event = Events.orderAccepted(1, Events.RELAYER);
        directory.onEvent(event, 0);

        assertThat(write(event)).isEqualTo("""
                        {"event":"order_accepted","order_id":1,"subaccount":"alice/1","market":"ETH/USDT","side":"buy",\
                        "stage":"new","nonce":1,"fee_recipient":"relayer","price":"2010","quantity":"3","unfilled":"0",\
                        "margin":"0","trigger_price":"0","replaced_id":0,\
                        "order_hash":"0xaa792d5fe72ce828e2fb9a4f1d2e52df0102fdacc0815951a027a9835e2fd785"}
                        """);
    }

    @Test
    void charactersThatWouldSteerATerminalAreEscaped() {
        assertThat(write(Events.denom(0, "é\u001b\u009b\u202e\u2028"))).contains("\"é\\u001B\\u009B\\u202E\\u2028\"");
    }

    private static byte[] inLowestVersion(byte[] message) {
        MessageTranslator translator = new MessageTranslator();
        UnsafeBuffer buffer = new UnsafeBuffer(message);
        int length = translator.translate(translator.requiredVersion(buffer, 0), buffer, 0);
        return Arrays.copyOf(translator.buffer().byteArray(), length);
    }

    private String write(DirectBuffer message) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        MessageWriter writer = new MessageWriter(directory, out);
        writer.write(message, 0);
        writer.flush();
        return out.toString(UTF_8);
    }
}
