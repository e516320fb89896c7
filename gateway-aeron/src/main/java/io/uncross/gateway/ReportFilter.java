package io.uncross.gateway;

import io.uncross.engine.events.EventSink;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;

/** Who a session is, and so which events are its reports. The same rule serves live and for catching up. */
record ReportFilter(long stream, int account, boolean allAccounts) {
    /** Public events that every session is told unasked, since it needs them to turn names into ids. */
    static boolean isName(int template) {
        return template == MarketUpdateDecoder.TEMPLATE_ID
                || template == DenomRegisteredDecoder.TEMPLATE_ID
                || template == AccountOpenedDecoder.TEMPLATE_ID;
    }

    boolean isOperator() {
        return account == Templates.OPERATOR;
    }

    /** The requester is the stream whose request caused the event, or {@link RequestEnvelope#NO_STREAM}. */
    boolean sees(long requester, int audience, int template) {
        boolean own = requester == stream;
        return switch (audience) {
            case EventSink.REQUESTER -> own;
            case EventSink.PUBLIC -> own || isName(template);
            default -> audience == account || (isOperator() && (own || allAccounts || isName(template)));
        };
    }
}
