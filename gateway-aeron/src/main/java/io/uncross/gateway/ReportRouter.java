package io.uncross.gateway;

import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Hands the events of each input to the sessions that may see them, as one group for each. */
final class ReportRouter {
    private final SessionRegistry roster;
    private final List<ClientSession> reached = new ArrayList<>();
    private @Nullable ClientSession requester;
    private long stream;
    private long number;
    private long position;

    ReportRouter(SessionRegistry roster) {
        this.roster = roster;
    }

    /** The position is the input's sequence, or 0 for a query, whose rows are for its requester alone. */
    void begin(long position, long stream, long number) {
        this.position = position;
        this.stream = stream;
        this.number = number;
        ClientSession session = roster.ofStream(stream);
        // What an earlier connection asked is, to a session that is still opening, a report that it missed.
        requester = session == null || session.stage() == ClientSession.Stage.OPENING ? null : session;
    }

    void onEvent(int audience, int template, DirectBuffer event, int offset, int length) {
        if (template == RequestRepeatedDecoder.TEMPLATE_ID) {
            settle();
            stream = RequestEnvelope.NO_STREAM;
        }
        if (requester != null && requester.viewer.sees(stream, audience, template)) {
            report(requester, event, offset, length);
        }
        if (position == 0 || audience == EventSink.REQUESTER) {
            return;
        }
        if (audience != EventSink.PUBLIC) {
            reportToOthers(roster.ofAccount(audience), audience, template, event, offset, length);
            if (audience != Templates.OPERATOR) {
                reportToOthers(roster.ofAccount(Templates.OPERATOR), audience, template, event, offset, length);
            }
        } else if (ReportFilter.isName(template)) {
            reportToOthers(roster.all(), audience, template, event, offset, length);
        }
    }

    void end() {
        for (int i = 0; i < reached.size(); i++) {
            ClientSession session = reached.get(i);
            session.endGroup(position, session == requester ? number : 0);
        }
        reached.clear();
        settle();
    }

    private void settle() {
        if (requester != null) {
            requester.inFlight = Math.max(0, requester.inFlight - 1);
            requester.querying &= position != 0;
            requester = null;
        }
    }

    private void reportToOthers(
            List<ClientSession> sessions, int audience, int template, DirectBuffer event, int offset, int length) {
        for (int i = 0; i < sessions.size(); i++) {
            ClientSession session = sessions.get(i);
            if (session != requester
                    && session.stage() != ClientSession.Stage.OPENING
                    && session.viewer.sees(stream, audience, template)) {
                report(session, event, offset, length);
            }
        }
    }

    private void report(ClientSession session, DirectBuffer event, int offset, int length) {
        if (!session.isInGroup()) {
            reached.add(session);
        }
        session.report(event, offset, length);
    }
}
