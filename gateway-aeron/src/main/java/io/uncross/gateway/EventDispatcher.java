package io.uncross.gateway;

import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.sbe.ListKeysDecoder;
import io.uncross.protocol.sbe.ListNamesDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.ShowBookDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.transport.Transport;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Takes each released input and its events to the parts of the gateway that they concern. */
final class EventDispatcher {
    private final Services services;
    private final Transport transport;
    private final ReportRouter reports;
    private final RecentEvents recent;
    private final ReportRecovery catchUps;
    private final DisconnectTimers absences;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RefusedDecoder refused = new RefusedDecoder();
    private int input;
    private long sequence;
    private long stream;
    private int shownMarket;
    private long lastNumber;
    private @Nullable ClientSession opening;
    private @Nullable VerifyingKey revoked;

    EventDispatcher(
            Services services,
            Transport transport,
            RecentEvents recent,
            ReportRecovery catchUps,
            DisconnectTimers absences) {
        this.services = services;
        this.transport = transport;
        this.recent = recent;
        this.catchUps = catchUps;
        this.absences = absences;
        reports = new ReportRouter(services.roster());
    }

    void onInput(long inputSequence, DirectBuffer buffer, int offset) {
        input = Templates.templateId(buffer, offset);
        sequence = inputSequence;
        stream = RequestEnvelope.stream(buffer, offset);
        long number = RequestEnvelope.number(buffer, offset);
        boolean command = Templates.isCommand(input);
        reports.begin(command ? sequence : 0, stream, number);
        if (command) {
            recent.onCommand(sequence, stream, number);
        }
        if (input == OpenStreamDecoder.TEMPLATE_ID) {
            opening = sessionOf(new OpenStreamDecoder().wrapAndApplyHeader(buffer, offset, header));
        } else if (input == ShowBookDecoder.TEMPLATE_ID) {
            shownMarket = new ShowBookDecoder()
                    .wrapAndApplyHeader(buffer, offset, header)
                    .market();
        }
    }

    void onEvent(int audience, DirectBuffer buffer, int offset, int length) {
        int event = Templates.templateId(buffer, offset);
        if (event == RefusedDecoder.TEMPLATE_ID && stream != RequestEnvelope.NO_STREAM) {
            services.counters()
                    .refusals
                    .increment(
                            refused.wrapAndApplyHeader(buffer, offset, header).error());
        }
        if (Templates.isCommand(input)) {
            onCommandEvent(audience, event, buffer, offset, length);
        } else if (input != QueryDecoder.TEMPLATE_ID) {
            onOwnQueryRow(event, buffer, offset, length);
        } else {
            reports.onEvent(audience, event, buffer, offset, length);
            if (RequestEnvelope.isAnswer(event)) {
                reports.end();
            }
        }
    }

    private void onCommandEvent(int audience, int event, DirectBuffer buffer, int offset, int length) {
        reports.onEvent(audience, event, buffer, offset, length);
        if (audience == EventSink.PUBLIC) {
            services.feed().onEvent(event, buffer, offset, length);
        }
        if (audience != EventSink.PUBLIC || stream != RequestEnvelope.NO_STREAM || ReportFilter.isName(event)) {
            recent.onEvent(audience, buffer, offset, length);
        }
        if (RequestEnvelope.isAnswer(event)) {
            endCommand(event != RefusedDecoder.TEMPLATE_ID);
        } else if (event == KeyUpdateDecoder.TEMPLATE_ID) {
            KeyCache.Entry key = services.keys().update(buffer, offset);
            revoked = key.revoked() ? key.key() : null;
        } else if (event == StreamOpenedDecoder.TEMPLATE_ID) {
            lastNumber = streamOpened(buffer, offset).lastNumber();
        }
    }

    private void endCommand(boolean accepted) {
        reports.end();
        services.feed().onCommandEnd();
        services.roster().advanceTo(sequence);
        if (revoked != null) {
            // Only now, so that a session that revokes its own key still gets the answer.
            services.roster().closeSessionsOf(revoked);
            revoked = null;
        }
        if (opening != null && opening.connection.isOpen()) {
            if (accepted) {
                absences.onReturned(opening.viewer.stream());
                catchUps.begin(opening, sequence, lastNumber);
            } else {
                opening.connection.close(GoodbyeReason.UNKNOWN_STREAM);
            }
        }
        opening = null;
    }

    /** A query with no envelope is the gateway's own. */
    private void onOwnQueryRow(int row, DirectBuffer buffer, int offset, int length) {
        if (input == ShowBookDecoder.TEMPLATE_ID) {
            if (RequestEnvelope.isAnswer(row)) {
                services.feed().onSnapshotEnd(shownMarket, transport.nowNanos());
            } else {
                services.feed().onSnapshotRow(buffer, offset, length);
            }
        } else if (input == ListNamesDecoder.TEMPLATE_ID && row == MarketUpdateDecoder.TEMPLATE_ID) {
            services.feed().learn(buffer, offset);
        } else if (row == KeyUpdateDecoder.TEMPLATE_ID) {
            services.keys().update(buffer, offset);
        } else if (row == StreamOpenedDecoder.TEMPLATE_ID) {
            absences.onInherited(streamOpened(buffer, offset).stream(), transport.nowNanos());
        } else if (input == ListKeysDecoder.TEMPLATE_ID && RequestEnvelope.isAnswer(row)) {
            services.roster().setReady(services.sequencer().isLeader());
        }
    }

    /** The session that waits for the answer to this logon, if it is still here. */
    private @Nullable ClientSession sessionOf(OpenStreamDecoder open) {
        ClientSession session = services.roster().ofStream(open.stream());
        VerifyingKey key = VerifyingKey.at(open.buffer(), open.offset() + OpenStreamDecoder.publicKeyEncodingOffset());
        boolean waits = session != null
                && session.stage() == ClientSession.Stage.OPENING
                && session.logon.key().equals(key);
        return waits ? session : null;
    }

    private StreamOpenedDecoder streamOpened(DirectBuffer buffer, int offset) {
        return new StreamOpenedDecoder().wrapAndApplyHeader(buffer, offset, header);
    }
}
