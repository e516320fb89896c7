package io.uncross.gateway.reports;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.gateway.sequencing.RequestEnvelope;
import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.ReportFilter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.transport.MessageQueue;
import io.uncross.transport.SessionWriter;
import org.agrona.DirectBuffer;

/**
 * Picks one session's reports out of past commands, just as they would have been sent live. It also notices if another
 * program has used the stream in that time, whose answers must never pass for those of this one's requests.
 */
final class MissedReports {

    private record Checkpoint(long position, boolean reopened, boolean usedByAnother) {}

    private final ClientSession session;
    private final ReportFilter filter;
    private final long logonSequence;
    private final MessageQueue messages = new MessageQueue();
    private final SessionWriter writer = new SessionWriter(messages::add);
    private Checkpoint sent;
    private long position;

    /** Whether a logon that is past the client's position has opened the stream. */
    private boolean reopened;

    /** Whether a request has followed such a logon. See {@link ClientSession#goLive}. */
    private boolean usedByAnother;

    private long sequence;
    private boolean ownRequest;
    private long number;
    private boolean wanted;
    private long sizeAtCommand;

    /** Gathers those after a position, and up to the session's logon. */
    MissedReports(ClientSession session, long position, long logonSequence) {
        this.session = session;
        this.logonSequence = logonSequence;
        this.position = position;
        filter = session.filter();
        sent = new Checkpoint(position, false, false);
    }

    ClientSession session() {
        return session;
    }

    /** The sequence up to which the reports are gathered. */
    long position() {
        return position;
    }

    long logonSequence() {
        return logonSequence;
    }

    boolean isComplete() {
        return position >= logonSequence;
    }

    /** The bytes that are gathered and not sent. */
    long size() {
        return messages.size();
    }

    void onCommand(long commandSequence, long commandStream, long commandNumber) {
        sequence = commandSequence;
        wanted = sequence > position && !isComplete();
        ownRequest = commandStream == filter.stream();
        usedByAnother |= wanted && ownRequest && reopened;
        // A program that takes over knows that all these answers are another's.
        number = usedByAnother && !session.logon().takesOver() ? 0 : commandNumber;
        sizeAtCommand = messages.size();
    }

    void onEvent(int audience, DirectBuffer event, int offset, int length) {
        if (!wanted) {
            return;
        }
        int template = Templates.templateId(event, offset);
        if (template == RequestRepeatedDecoder.TEMPLATE_ID) {
            ownRequest = false;
        } else if (template == StreamOpenedDecoder.TEMPLATE_ID) {
            int stream = offset + MessageHeaderDecoder.ENCODED_LENGTH + StreamOpenedDecoder.streamEncodingOffset();
            reopened |= event.getLong(stream, LITTLE_ENDIAN) == filter.stream();
        }
        if (filter.accepts(ownRequest, audience, template)) {
            messages.add(event, offset, length);
        }
        if (RequestEnvelope.isAnswer(template)) {
            if (messages.size() > sizeAtCommand) {
                writer.reportsEnd(sequence, ownRequest ? number : 0);
            }
            position = sequence;
            wanted = false;
        }
    }

    /** Forgets what it has gathered since it last sent. */
    void rollBack() {
        messages.clear();
        wanted = false;
        position = sent.position;
        reopened = sent.reopened;
        usedByAnother = sent.usedByAnother;
    }

    /** Sends what it has gathered, which must end with a whole command. With the last of it the session goes live. */
    void send() {
        if (usedByAnother && session.logon().reconnects()) {
            session.connection().close(GoodbyeReason.REPLACED);
        }
        session.connection().sendShared(messages);
        messages.clear();
        sent = new Checkpoint(position, reopened, usedByAnother);
        if (isComplete() && session.connection().isOpen()) {
            session.goLive(logonSequence, usedByAnother);
        }
    }
}
