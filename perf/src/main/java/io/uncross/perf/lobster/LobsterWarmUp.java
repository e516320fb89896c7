package io.uncross.perf.lobster;

import io.uncross.perf.flow.EncodedCommands;
import io.uncross.perf.flow.ExchangeSetup;
import io.uncross.perf.flow.LobsterFlow;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockEncoder;
import io.uncross.protocol.sbe.CancelAllOrdersEncoder;
import io.uncross.protocol.sbe.EndBlockEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Plays the start of a flow several times, and leaves the books empty and the exchange's time where it was. */
final class LobsterWarmUp {
    private static final int PASSES = 8;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[64]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final OperatorSession session;
    private boolean blockOpen;

    LobsterWarmUp(OperatorSession session) {
        this.session = session;
    }

    void run(EncodedCommands start) throws InterruptedException {
        for (int pass = 0; pass < PASSES; pass++) {
            long startNanos = System.nanoTime();
            start.forEach(this::play);
            cancelAllOrders();
            // The compilers get a core only while the sender and the node rest.
            TimeUnit.NANOSECONDS.sleep(System.nanoTime() - startNanos);
        }
    }

    private void play(DirectBuffer command, int offset, int length) {
        int template = Templates.templateId(command, offset);
        if (template == BeginBlockEncoder.TEMPLATE_ID) {
            beginBlock();
        } else if (template == EndBlockEncoder.TEMPLATE_ID) {
            endBlock();
        } else {
            session.accept(command, offset, length);
        }
    }

    private void cancelAllOrders() {
        if (blockOpen) {
            endBlock();
        }
        beginBlock();
        for (int account = 1; account <= LobsterFlow.ACCOUNTS; account++) {
            send(new CancelAllOrdersEncoder()
                    .wrapAndApplyHeader(buffer, 0, header)
                    .sender(account));
        }
        endBlock();
        session.awaitAnswers();
    }

    private void beginBlock() {
        blockOpen = true;
        send(new BeginBlockEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(Templates.OPERATOR)
                .time(ExchangeSetup.START));
    }

    private void endBlock() {
        blockOpen = false;
        send(new EndBlockEncoder().wrapAndApplyHeader(buffer, 0, header).sender(Templates.OPERATOR));
    }

    private void send(MessageEncoderFlyweight message) {
        session.accept(buffer, 0, MessageHeaderEncoder.ENCODED_LENGTH + message.encodedLength());
    }
}
