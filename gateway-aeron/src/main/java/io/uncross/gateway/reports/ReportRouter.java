package io.uncross.gateway.reports;

import io.uncross.engine.events.EventSink;
import io.uncross.gateway.sequencing.ReleasedInput;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.ReportFilter;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Hands the events of each input to the sessions that may see them, as one group for each session. */
public final class ReportRouter {
    private final SessionRegistry sessions;
    /** The sessions that have had a report of the current input, and are owed the end of the group. */
    private final List<ClientSession> recipients = new ArrayList<>();
    /** The session that waits for the answer to the current input. */
    private @Nullable ClientSession requester;

    public ReportRouter(SessionRegistry sessions) {
        this.sessions = sessions;
    }

    public void onInput(ReleasedInput input) {
        ClientSession session = sessions.ofStream(input.stream());
        // What an earlier connection asked is, to a session that is still opening, a report that it missed.
        requester = session == null || session.state() == ClientSession.State.OPENING ? null : session;
    }

    /** The rows of a query are for its requester alone. */
    public void onEvent(ReleasedInput input, int audience, int template, DirectBuffer event, int offset, int length) {
        if (template == RequestRepeatedDecoder.TEMPLATE_ID) {
            // The first copy of the request had the answer.
            completeRequest(input);
        }
        if (requester != null && requester.filter().accepts(true, audience, template)) {
            report(requester, event, offset, length);
        }
        if (!input.isCommand() || audience == EventSink.REQUESTER) {
            return;
        }
        if (audience != EventSink.PUBLIC) {
            reportToOthers(sessions.ofAccount(audience), audience, template, event, offset, length);
            if (audience != Templates.OPERATOR) {
                reportToOthers(sessions.ofAccount(Templates.OPERATOR), audience, template, event, offset, length);
            }
        } else if (ReportFilter.isReferenceData(template)) {
            reportToOthers(sessions.all(), audience, template, event, offset, length);
        }
    }

    public void onInputEnd(ReleasedInput input) {
        long position = input.isCommand() ? input.sequence() : 0;
        for (int i = 0; i < recipients.size(); i++) {
            ClientSession session = recipients.get(i);
            session.endGroup(position, session == requester ? input.number() : 0);
        }
        recipients.clear();
        completeRequest(input);
    }

    private void completeRequest(ReleasedInput input) {
        if (requester != null) {
            requester.onRequestAnswered(!input.isCommand());
            requester = null;
        }
    }

    private void reportToOthers(
            List<ClientSession> candidates, int audience, int template, DirectBuffer event, int offset, int length) {
        for (int i = 0; i < candidates.size(); i++) {
            ClientSession session = candidates.get(i);
            if (session != requester
                    && session.state() != ClientSession.State.OPENING
                    && session.filter().accepts(false, audience, template)) {
                report(session, event, offset, length);
            }
        }
    }

    private void report(ClientSession session, DirectBuffer event, int offset, int length) {
        if (!session.isInGroup()) {
            recipients.add(session);
        }
        session.report(event, offset, length);
    }
}
