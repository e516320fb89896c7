package io.uncross.gateway.sequencing;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import org.agrona.DirectBuffer;

/** Reads whose request an input is. The three messages that carry one start with the same fields. */
public final class RequestEnvelope {
    /** The stream of an input that no session sent, such as the clock's. */
    public static final long NO_STREAM = 0;

    private static final int STREAM = MessageHeaderDecoder.ENCODED_LENGTH + RequestDecoder.streamEncodingOffset();
    private static final int NUMBER = MessageHeaderDecoder.ENCODED_LENGTH + RequestDecoder.numberEncodingOffset();

    private RequestEnvelope() {}

    public static long stream(DirectBuffer input, int offset) {
        return isRequest(input, offset) ? input.getLong(offset + STREAM, LITTLE_ENDIAN) : NO_STREAM;
    }

    public static long number(DirectBuffer input, int offset) {
        return isRequest(input, offset) ? input.getLong(offset + NUMBER, LITTLE_ENDIAN) : 0;
    }

    /** Whether an event is the last of its input. */
    public static boolean isAnswer(int template) {
        return template == AcceptedDecoder.TEMPLATE_ID || template == RefusedDecoder.TEMPLATE_ID;
    }

    private static boolean isRequest(DirectBuffer input, int offset) {
        int template = Templates.templateId(input, offset);
        return template == RequestDecoder.TEMPLATE_ID
                || template == QueryDecoder.TEMPLATE_ID
                || template == RefusedRequestDecoder.TEMPLATE_ID;
    }
}
