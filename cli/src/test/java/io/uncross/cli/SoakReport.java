package io.uncross.cli;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OrderAcceptedDecoder;
import io.uncross.protocol.sbe.OrderCancelledDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import java.util.zip.CRC32C;
import org.agrona.DirectBuffer;

/**
 * An answer, a fill or a change of an order, as a client got it or as a journal gives it.
 *
 * @param request the number of the account's request that caused it, or 0
 * @param content a refusal's error, or a checksum of any other event's bytes
 */
record SoakReport(long request, int template, int content) {
    /** Null for an event of any other kind. */
    static SoakReport of(long request, DirectBuffer buffer, int offset, int length) {
        int template = Templates.templateId(buffer, offset);
        return switch (template) {
            case AcceptedDecoder.TEMPLATE_ID -> new SoakReport(request, template, 0);
            case RefusedDecoder.TEMPLATE_ID ->
                new SoakReport(
                        request,
                        template,
                        new RefusedDecoder()
                                .wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder())
                                .error()
                                .value());
            case OrderAcceptedDecoder.TEMPLATE_ID, OrderCancelledDecoder.TEMPLATE_ID, FillDecoder.TEMPLATE_ID -> {
                byte[] bytes = new byte[length];
                buffer.getBytes(offset, bytes);
                CRC32C checksum = new CRC32C();
                checksum.update(bytes);
                yield new SoakReport(request, template, (int) checksum.getValue());
            }
            default -> null;
        };
    }

    /** The gateway may give such a refusal itself, and then no journal has it. */
    boolean isRefusalAtALimit() {
        return template == RefusedDecoder.TEMPLATE_ID && content == ErrorCode.LIMIT_EXCEEDED.value();
    }
}
