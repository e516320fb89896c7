package io.uncross.gateway.reports;

import io.uncross.gateway.session.ClientSession;
import io.uncross.gateway.session.DisconnectTimers;
import io.uncross.gateway.session.HistoryCheck;
import io.uncross.gateway.session.SessionRegistry;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.protocol.session.VerifyingKey;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Follows an {@code OpenStream} command to its answer, and then welcomes the session that waits for it or closes it. */
public final class LogonCompleter {
    private final SessionRegistry sessions;
    private final DisconnectTimers disconnectTimers;
    private final ReportRecovery recovery;
    private final HistoryCheck history;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final OpenStreamDecoder open = new OpenStreamDecoder();
    private final StreamOpenedDecoder opened = new StreamOpenedDecoder();
    /** The session whose logon is the current command, unless it has gone. */
    private @Nullable ClientSession waiting;

    public LogonCompleter(
            SessionRegistry sessions,
            DisconnectTimers disconnectTimers,
            HistoryCheck history,
            ReportRecovery recovery) {
        this.history = history;
        this.sessions = sessions;
        this.disconnectTimers = disconnectTimers;
        this.recovery = recovery;
    }

    public void onOpenStream(DirectBuffer buffer, int offset) {
        open.wrapAndApplyHeader(buffer, offset, header);
        ClientSession session = sessions.ofStream(open.stream());
        VerifyingKey key = VerifyingKey.at(buffer, open.offset() + OpenStreamDecoder.publicKeyEncodingOffset());
        boolean waits = session != null
                && session.state() == ClientSession.State.OPENING
                && session.logon().key().equals(key);
        waiting = waits ? session : null;
    }

    public void onStreamOpened(DirectBuffer buffer, int offset) {
        if (waiting != null) {
            waiting.onStreamOpened(
                    opened.wrapAndApplyHeader(buffer, offset, header).lastNumber());
        }
    }

    public void onCommandEnd(long sequence, ErrorCode error) {
        ClientSession session = waiting;
        waiting = null;
        if (session == null || !session.connection().isOpen()) {
            return;
        }
        if (error == ErrorCode.NONE) {
            history.onOpened(session.stream());
            disconnectTimers.cancel(session.stream());
            recovery.begin(session, sequence);
        } else {
            session.connection()
                    .close(
                            error == ErrorCode.LIMIT_EXCEEDED
                                    ? GoodbyeReason.HISTORY_UNAVAILABLE
                                    : GoodbyeReason.UNKNOWN_STREAM);
        }
    }
}
