package io.uncross.gateway.requests;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BeginBlockDecoder;
import io.uncross.protocol.sbe.EndBlockDecoder;
import io.uncross.protocol.sbe.RequestFault;
import io.uncross.protocol.schema.MessageValidator;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decides whether a client's bytes may be put before the engine. Who may do what is the engine's to judge. */
public final class RequestValidator {
    private final MessageValidator validator = new MessageValidator();
    private final boolean blockClock;

    public RequestValidator(boolean blockClock) {
        this.blockClock = blockClock;
    }

    /** What is wrong with a request, or null. */
    @Nullable
    RequestFault fault(DirectBuffer buffer, int offset, int length) {
        return switch (validator.check(buffer, offset, length)) {
            case MALFORMED -> RequestFault.MALFORMED;
            case TOO_LARGE -> RequestFault.TOO_LARGE;
            case VALID -> faultOfKind(Templates.templateId(buffer, offset));
        };
    }

    /** Whether the bytes are exactly one message of the schema. */
    boolean isWellFormed(DirectBuffer buffer, int offset, int length) {
        return validator.isWellFormed(buffer, offset, length);
    }

    private @Nullable RequestFault faultOfKind(int template) {
        if (Templates.isGatewayOnly(template)) {
            return RequestFault.GATEWAY_ONLY;
        }
        boolean boundary = template == BeginBlockDecoder.TEMPLATE_ID || template == EndBlockDecoder.TEMPLATE_ID;
        return boundary && blockClock ? RequestFault.BLOCK_BOUNDARY : null;
    }
}
