package io.uncross.gateway.requests;

import io.uncross.gateway.limits.AccountQuota;
import io.uncross.gateway.limits.NodeCapacity;
import io.uncross.gateway.marketdata.BookScanner;
import io.uncross.gateway.marketdata.MarketDataPublisher;
import io.uncross.gateway.metrics.GatewayCounters;
import io.uncross.gateway.metrics.GatewayCounters.CounterId;
import io.uncross.gateway.metrics.LimitCounter;
import io.uncross.gateway.sequencing.InputEncoder;
import io.uncross.gateway.session.ClientSession;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RequestFault;
import io.uncross.protocol.sbe.ShowBookDecoder;
import org.agrona.DirectBuffer;

/** Takes a session's request to the engine, or a refusal in its place, or has it wait. */
public final class RequestGate {
    private final RequestValidator validator;
    private final InputEncoder inputs;
    private final QueryScheduler queries;
    private final MarketDataPublisher marketData;
    private final BookScanner books;
    private final NodeCapacity capacity;
    private final GatewayCounters counters;
    private final LimitCounter rateLimit;
    private final LimitCounter refusalLimit;
    private final LimitCounter readLimit;

    public RequestGate(
            RequestValidator validator,
            InputEncoder inputs,
            QueryScheduler queries,
            MarketDataPublisher marketData,
            BookScanner books,
            NodeCapacity capacity,
            GatewayCounters counters) {
        this.validator = validator;
        this.inputs = inputs;
        this.queries = queries;
        this.marketData = marketData;
        this.books = books;
        this.capacity = capacity;
        this.counters = counters;
        rateLimit = counters.limit("message_rate");
        readLimit = counters.limit("read_rate");
        refusalLimit = counters.limit("refusal_rate");
    }

    /** Whether the bytes are exactly one message of the schema. */
    boolean isWellFormed(DirectBuffer buffer, int offset, int length) {
        return validator.isWellFormed(buffer, offset, length);
    }

    /** Returns false if the request has to wait. */
    boolean offer(RequestSource source, DirectBuffer buffer, int offset, int length) {
        ClientSession session = source.session();
        boolean query = Templates.isQuery(Templates.templateId(buffer, offset));
        // A request that waits is looked at in every duty cycle, so this comes before the cost of validating it.
        if (!session.hasRoomForRequest() || (!query && !admitCommand(source))) {
            return false;
        }
        RequestFault fault = source.isTooFast() ? RequestFault.TOO_FAST : validator.fault(buffer, offset, length);
        if (fault == null && !query) {
            fault = capacity.fault(session.account(), buffer, offset);
        }
        boolean taken;
        if (fault != null) {
            // The refusal of a query is journaled like a command. A command has had this check, which may take a token.
            taken = (!query || admitCommand(source)) && refuse(source, fault);
        } else if (query) {
            taken = ask(source, buffer, offset, length);
        } else {
            taken = inputs.command(session.account(), session.stream(), source.number(), buffer, offset, length);
        }
        if (taken) {
            session.onRequestSubmitted(query && fault == null);
            source.onTaken(fault == null);
            counters.increment(CounterId.REQUESTS);
        }
        return taken;
    }

    /** A refusal is journaled too, so an account that has too many is slowed down instead. */
    private boolean admitCommand(RequestSource source) {
        AccountQuota quota = source.session().quota();
        if (source.session().scope() == KeyScope.READ && !quota.tryCommandOfReadKey(source.nowNanos())) {
            return false;
        }
        if (quota.hasRoomForCommand(source.nowNanos())) {
            return !capacity.mustWait();
        }
        if (source.waitingSinceNanos() == source.nowNanos() && quota.isOutOfRefusals()) {
            refusalLimit.onReachedBy(source.session().connection());
        }
        return false;
    }

    private boolean ask(RequestSource source, DirectBuffer buffer, int offset, int length) {
        ClientSession session = source.session();
        if (!session.quota().hasRoomForQuery(source.nowNanos())) {
            if (source.waitingSinceNanos() == source.nowNanos()) {
                readLimit.onReachedBy(session.connection());
            }
            return false;
        }
        if (Templates.templateId(buffer, offset) == ShowBookDecoder.TEMPLATE_ID) {
            ShowBookDecoder query =
                    new ShowBookDecoder().wrapAndApplyHeader(buffer, offset, new MessageHeaderDecoder());
            // Any other is for the engine to refuse.
            if (query.sender() == session.account() && session.mayRead() && marketData.hasMarket(query.market())) {
                books.read(query.market(), new BookQuery(session, source.number()));
                return true;
            }
        }
        long subject = QueryScheduler.subjectOf(session.account(), buffer, offset);
        boolean taken = queries.mayStart(session, subject, source.waitingSinceNanos())
                && inputs.query(session.account(), session.stream(), source.number(), buffer, offset, length);
        if (taken) {
            queries.onStarted(session, source.number(), subject);
        }
        return taken;
    }

    private boolean refuse(RequestSource source, RequestFault fault) {
        ClientSession session = source.session();
        if (!inputs.refusal(session.account(), session.stream(), source.number(), fault)) {
            return false;
        }
        if (fault == RequestFault.MALFORMED) {
            counters.increment(CounterId.MALFORMED_MESSAGES);
        } else if (fault == RequestFault.TOO_FAST) {
            rateLimit.onReachedBy(session.connection());
        } else {
            capacity.onRefused(fault, session.connection());
        }
        return true;
    }
}
