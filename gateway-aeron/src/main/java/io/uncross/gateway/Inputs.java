package io.uncross.gateway;

import static io.uncross.protocol.Templates.OPERATOR;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamEncoder;
import io.uncross.protocol.sbe.ListKeysEncoder;
import io.uncross.protocol.sbe.ListNamesEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OpenStreamEncoder;
import io.uncross.protocol.sbe.QueryEncoder;
import io.uncross.protocol.sbe.RefusedRequestEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import io.uncross.protocol.sbe.RequestFault;
import io.uncross.protocol.sbe.ShowBookEncoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;

/** Everything that the gateway says to the engine. Each method returns false if the sequencer had no room. */
final class Inputs {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private final Sequencer sequencer;
    private final UnsafeBuffer buffer = new UnsafeBuffer(
            new byte
                    [HEADER
                            + RequestEncoder.BLOCK_LENGTH
                            + RequestEncoder.commandHeaderLength()
                            + Templates.MAX_COMMAND_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final RequestEncoder request = new RequestEncoder();
    private final QueryEncoder query = new QueryEncoder();
    private final RefusedRequestEncoder refused = new RefusedRequestEncoder();

    Inputs(Sequencer sequencer) {
        this.sequencer = sequencer;
    }

    boolean command(Viewer from, long number, DirectBuffer message, int offset, int length) {
        return offer(request.wrapAndApplyHeader(buffer, 0, header).sender(from.account()).stream(from.stream())
                .number(number)
                .putCommand(message, offset, length));
    }

    boolean query(Viewer from, long number, DirectBuffer message, int offset, int length) {
        return offer(query.wrapAndApplyHeader(buffer, 0, header).sender(from.account()).stream(from.stream())
                .number(number)
                .putQuery(message, offset, length));
    }

    boolean refusal(Viewer from, long number, RequestFault fault) {
        return offer(refused.wrapAndApplyHeader(buffer, 0, header).sender(from.account()).stream(from.stream())
                .number(number)
                .fault(fault));
    }

    boolean openStream(Logon logon) {
        OpenStreamEncoder open = new OpenStreamEncoder()
                .wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR).stream(logon.stream())
                        .resume(bool(logon.resumes()))
                        .cancelOnDisconnect(bool(logon.cancelOnDisconnect()));
        logon.key().putTo(buffer, HEADER + OpenStreamEncoder.publicKeyEncodingOffset());
        return offer(open);
    }

    boolean closeStream(long stream, boolean logout) {
        return offer(new CloseStreamEncoder()
                .wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR).stream(stream)
                        .logout(bool(logout)));
    }

    boolean listNames() {
        return offer(
                new ListNamesEncoder().wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR));
    }

    boolean listKeys() {
        return offer(new ListKeysEncoder().wrapAndApplyHeader(buffer, 0, header).sender(OPERATOR));
    }

    boolean showBook(int market) {
        return offer(new ShowBookEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .sender(OPERATOR)
                .market(market));
    }

    private boolean offer(MessageEncoderFlyweight message) {
        return sequencer.offer(buffer, 0, HEADER + message.encodedLength());
    }

    private static Bool bool(boolean value) {
        return value ? Bool.TRUE : Bool.FALSE;
    }
}
