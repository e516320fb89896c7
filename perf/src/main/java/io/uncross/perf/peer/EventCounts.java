package io.uncross.perf.peer;

import io.uncross.engine.events.EventLog;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.FillDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import org.agrona.DirectBuffer;

/** Counts the events that show how much work a run did. */
final class EventCounts implements EventLog.Reader {
    private long answers;
    private long refused;
    private long fills;

    long answers() {
        return answers;
    }

    long refused() {
        return refused;
    }

    long fills() {
        return fills;
    }

    @Override
    public void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        switch (Templates.templateId(buffer, offset)) {
            case AcceptedDecoder.TEMPLATE_ID -> answers++;
            case FillDecoder.TEMPLATE_ID -> fills++;
            case RefusedDecoder.TEMPLATE_ID -> {
                answers++;
                refused++;
            }
            default -> {}
        }
    }
}
