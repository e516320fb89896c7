package io.uncross.client;

import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.ExplanationEncoder;
import io.uncross.protocol.sbe.ItemList;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import io.uncross.protocol.sbe.RefusedEncoder;
import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.MessageValidator;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/** Sends requests to a node whose schema is older than this client's. It never drops a field that says something. */
final class RequestTranslator {
    private final MessageValidator validator = new MessageValidator();
    private final MessageTranslator translator = new MessageTranslator();
    private final int nodeVersion;

    RequestTranslator(int nodeVersion) {
        this.nodeVersion = nodeVersion;
    }

    /**
     * Sends the request as the node's version has it. A malformed one goes as it is, for the node to refuse.
     *
     * @return null, or why nothing was sent
     */
    @Nullable
    String send(DirectBuffer request, int offset, int length, SessionWriter.MessageSink node) {
        if (!validator.isWellFormed(request, offset, length) || translator.isReadableIn(nodeVersion, request, offset)) {
            node.send(request, offset, length);
            return null;
        }
        int required = translator.requiredVersion(request, offset);
        if (required > nodeVersion) {
            return "the node lacks " + translator.whatIsNewerThan(nodeVersion, request, offset)
                    + ": it has schema version " + nodeVersion + ", and the request needs " + required
                    + ", so it was not sent";
        }
        int translatedLength = translator.translate(nodeVersion, request, offset);
        node.send(translator.buffer(), 0, translatedLength);
        return null;
    }

    /** The events that answer a request which was not sent, laid out as a node's refusal. */
    static MessageBuffer refusal(String why) {
        MessageBuffer events = new MessageBuffer();
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        ExplanationEncoder explanation =
                new ExplanationEncoder().wrapAndApplyHeader(buffer, 0, header).list(ItemList.NONE);
        explanation.bound().mantissa(OptionalDecimalEncoder.mantissaNullValue());
        explanation.field("").rule(why);
        events.add(buffer, 0, header.encodedLength() + explanation.encodedLength());
        RefusedEncoder refused =
                new RefusedEncoder().wrapAndApplyHeader(buffer, 0, header).error(ErrorCode.INVALID_COMMAND);
        events.add(buffer, 0, header.encodedLength() + refused.encodedLength());
        return events;
    }
}
