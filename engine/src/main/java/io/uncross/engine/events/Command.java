package io.uncross.engine.events;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import org.agrona.DirectBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/** The message being applied. A handler reads it through a decoder of its own. */
public final class Command {
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    private int templateId;
    private int sender;

    public Command wrap(DirectBuffer buffer, int offset) {
        templateId = header.wrap(buffer, offset).templateId();
        sender = Templates.sender(buffer, offset);
        return this;
    }

    public int templateId() {
        return templateId;
    }

    public int sender() {
        return sender;
    }

    public <D extends MessageDecoderFlyweight> D as(D decoder) {
        int body = header.offset() + MessageHeaderDecoder.ENCODED_LENGTH;
        decoder.wrap(header.buffer(), body, header.blockLength(), header.version());
        return decoder;
    }

    /** Refuses the command unless the operator sent it. */
    public void requireOperator() {
        require(sender() == Templates.OPERATOR, UNAUTHORIZED, "sender", "must be the operator");
    }
}
