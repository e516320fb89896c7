package io.uncross.gateway.session;

import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MarketUpdateDecoder;

/** Decides which events are a session's reports. The same rule serves live reports and missed ones. */
public record ReportFilter(long stream, int account, boolean allAccounts, boolean mayRead) {
    static ReportFilter of(LogonRequest logon, KeyCache.CachedKey key) {
        return new ReportFilter(logon.stream(), key.account(), logon.allAccounts(), key.scope() != KeyScope.FEEDER);
    }

    /** Public events that every session is told unasked, since it needs them to turn names into ids. */
    public static boolean isReferenceData(int template) {
        return template == MarketUpdateDecoder.TEMPLATE_ID
                || template == DenomRegisteredDecoder.TEMPLATE_ID
                || template == AccountOpenedDecoder.TEMPLATE_ID;
    }

    boolean isOperator() {
        return account == Templates.OPERATOR;
    }

    /**
     * An event is the session's own if a request of its stream caused it. A key that may not read is denied even its own events of
     * the account, since a key that could trade may have used the stream's id before.
     */
    public boolean accepts(boolean own, int audience, int template) {
        return switch (audience) {
            case EventSink.REQUESTER -> own;
            case EventSink.PUBLIC -> own || isReferenceData(template);
            default ->
                (audience == account || isOperator())
                        && ((mayRead && (own || audience == account || allAccounts)) || isReferenceData(template));
        };
    }
}
