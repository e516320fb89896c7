package io.uncross.client;

import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.transport.MessageBuffer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Gives a session's listener one group of reports, and then the answer if the group is one. */
final class ReportDelivery {
    private final SessionListener listener;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RefusedDecoder refused = new RefusedDecoder();
    private long sequence;

    ReportDelivery(SessionListener listener) {
        this.listener = listener;
    }

    /** Whether the group that is being given is that of a command, and not the rows of a query. */
    boolean isOfCommand() {
        return sequence != 0;
    }

    void deliver(long groupSequence, long number, MessageBuffer reports, @Nullable String whyNotSent) {
        sequence = groupSequence;
        DirectBuffer buffer = reports.buffer();
        int last = 0;
        for (int at = reports.first(); reports.has(at); at = reports.next(at)) {
            listener.onReport(number, buffer, at, reports.length(at));
            last = at;
        }
        if (isOfCommand()) {
            listener.onReportsEnd(sequence);
        }
        if (number == 0) {
            return;
        }
        ErrorCode error = Templates.templateId(buffer, last) == RefusedDecoder.TEMPLATE_ID
                ? refused.wrapAndApplyHeader(buffer, last, header).error()
                : ErrorCode.NONE;
        if (whyNotSent == null) {
            listener.onAnswer(number, error);
        } else {
            UnsentRequestListener.tell(listener, number, error, whyNotSent);
        }
    }
}
