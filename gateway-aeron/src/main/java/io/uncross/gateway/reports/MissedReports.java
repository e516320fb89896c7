package io.uncross.gateway.reports;

import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.session.ReportFilter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.transport.MessageBuffer;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;

/** Picks one session's reports out of past commands, just as they would have been sent live. */
final class MissedReports {
    private final ReportFilter filter;
    private final long upToSequence;
    private final int maxBytes;
    private final MessageBuffer messages = new MessageBuffer();
    private final SessionWriter writer = new SessionWriter(messages::add);
    private long position;
    private long sequence;
    private boolean ownRequest;
    private long number;
    private boolean wanted;
    private boolean inGroup;

    /** Gathers those after a position, and stops at the end of the group that passes a size. */
    MissedReports(ReportFilter filter, long position, long upToSequence, int maxBytes) {
        this.filter = filter;
        this.position = position;
        this.upToSequence = upToSequence;
        this.maxBytes = maxBytes;
    }

    MessageBuffer messages() {
        return messages;
    }

    /** The sequence up to which the reports are gathered. */
    long position() {
        return position;
    }

    long upToSequence() {
        return upToSequence;
    }

    boolean isDone() {
        return !inGroup && (position >= upToSequence || messages.size() >= maxBytes);
    }

    void onCommand(long commandSequence, long commandStream, long commandNumber) {
        sequence = commandSequence;
        ownRequest = commandStream == filter.stream();
        number = commandNumber;
        wanted = sequence > position && !isDone();
    }

    void onEvent(int audience, DirectBuffer event, int offset, int length) {
        if (!wanted) {
            return;
        }
        int template = Templates.templateId(event, offset);
        if (template == RequestRepeatedDecoder.TEMPLATE_ID) {
            ownRequest = false;
        }
        if (filter.accepts(ownRequest, audience, template)) {
            messages.add(event, offset, length);
            inGroup = true;
        }
        if (RequestEnvelope.isAnswer(template)) {
            if (inGroup) {
                writer.reportsEnd(sequence, ownRequest ? number : 0);
            }
            inGroup = false;
            position = sequence;
        }
    }
}
