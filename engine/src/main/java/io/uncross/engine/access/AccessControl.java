package io.uncross.engine.access;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.LIMIT_EXCEEDED;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.ListKeysDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.QueryDecoder;
import io.uncross.protocol.sbe.RefusedRequestDecoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.sbe.RequestRepeatedEncoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/**
 * Who may send what, and that each request is applied once. A session's requests come in envelopes that name its stream
 * and count up. The last number of each stream is part of the state, so it survives whatever the orders survive.
 */
public final class AccessControl {
    private final EventEncoder events;
    private final Refusal refusal;
    private final Predicate<Command> dispatch;
    private final Rules rules;
    private final RequestStreams streams;
    private final KeyRegistry keys;
    private final ScopeRules scopes;
    private final FeeRecipients feeRecipients = new FeeRecipients();
    private final Command inner = new Command();
    private final RequestDecoder request = new RequestDecoder();
    private final RefusedRequestDecoder refusedRequest = new RefusedRequestDecoder();
    private final RequestRepeatedEncoder repeated = new RequestRepeatedEncoder();

    /**
     * Guards the rest of the engine.
     *
     * @param dispatch applies the command or query inside an envelope, short of writing its Accepted or Refused
     * @param cancelAllOrders cancels the orders of an account, whether or not a block is open
     */
    public AccessControl(
            EventEncoder events,
            Refusal refusal,
            Accounts accounts,
            Predicate<Command> dispatch,
            IntConsumer cancelAllOrders,
            Rules rules) {
        this.rules = rules;
        this.events = events;
        this.refusal = refusal;
        this.dispatch = dispatch;
        scopes = new ScopeRules(refusal);
        streams = new RequestStreams(events, refusal, cancelAllOrders, rules);
        keys = new KeyRegistry(events, refusal, accounts, streams, rules);
    }

    /** Applies one of the messages of access.xml. */
    public boolean apply(Command command) {
        return switch (command.templateId()) {
            case RequestDecoder.TEMPLATE_ID, QueryDecoder.TEMPLATE_ID, RefusedRequestDecoder.TEMPLATE_ID ->
                unwrap(command);
            case RegisterKeyDecoder.TEMPLATE_ID -> keys.register(command);
            case RevokeKeyDecoder.TEMPLATE_ID -> keys.revoke(command);
            case OpenStreamDecoder.TEMPLATE_ID -> streams.open(command, keys::checkLive);
            case CloseStreamDecoder.TEMPLATE_ID -> streams.close(command);
            case SuspendStreamsDecoder.TEMPLATE_ID -> streams.suspendAll(command);
            case ListKeysDecoder.TEMPLATE_ID -> keys.list(command.sender());
            default -> refusal.because(INVALID_COMMAND, "op", "must be a known command");
        };
    }

    public long heapBytes() {
        return keys.heapBytes();
    }

    public SnapshotSection streamPositionsSection() {
        return streams.positionsSection();
    }

    public void write(StateWriter out) {
        keys.write(out);
    }

    public void read(StateReader in) {
        keys.read(in);
    }

    /** The three envelopes start with the same fields. */
    private boolean unwrap(Command envelope) {
        int kind = envelope.templateId();
        RequestStream stream = streams.find(envelope.as(request).stream());
        if (stream == null || stream.key.account != request.sender()) {
            return refusal.because(UNAUTHORIZED, "sender", "must hold a key that is registered");
        }
        // A query is not journaled, so it must leave no trace. A refused command does use up its number.
        if (kind != QueryDecoder.TEMPLATE_ID) {
            if (request.number() <= stream.lastNumber) {
                events.start(repeated, EventSink.REQUESTER);
                return true;
            }
            stream.lastNumber = request.number();
        }
        if (kind == RefusedRequestDecoder.TEMPLATE_ID) {
            return refuse(envelope.as(refusedRequest));
        }
        inner.wrap(request.buffer(), request.limit() + RequestDecoder.commandHeaderLength())
                .numbered(envelope.sequence());
        if (stream.key.scope == KeyScope.TRADING && rules.has(RuleChange.TRADING_KEY_KEEPS_ITS_FEES)) {
            inner.forbidSharingFees();
        }
        return checkPermitted(stream.key, inner) && dispatch.test(inner);
    }

    private boolean checkPermitted(RegisteredKey key, Command command) {
        if (key.account != Templates.OPERATOR && command.sender() != key.account) {
            return refusal.because(UNAUTHORIZED, "sender", "must be the account of the session's key");
        }
        if (!scopes.checkCovers(key.scope, command)) {
            return false;
        }
        if (!command.mayShareFees() && feeRecipients.includeStranger(command)) {
            return refusal.because(
                    UNAUTHORIZED,
                    "fee_recipient",
                    "must be the sender's own account, with a key that is limited to trading");
        }
        return true;
    }

    private boolean refuse(RefusedRequestDecoder turnedAway) {
        return switch (turnedAway.fault()) {
            case TOO_FAST ->
                refusal.because(LIMIT_EXCEEDED, "op", "must not pass the session's limit of messages a second");
            case TOO_LARGE ->
                refusal.because(
                        LIMIT_EXCEEDED, "op", "must not have more items than the limit", Templates.MAX_BATCH_ITEMS, 0);
            case BLOCK_BOUNDARY ->
                refusal.because(
                        INVALID_COMMAND, "op", "must be left to the block clock, unless the block interval is manual");
            case MEMORY_LOW ->
                refusal.because(
                        LIMIT_EXCEEDED,
                        "op",
                        "must wait: the node is short of memory, and takes only cancels and the like");
            case DISK_LOW ->
                refusal.because(
                        LIMIT_EXCEEDED,
                        "op",
                        "must wait: the node is short of disk space, and takes only cancels and the like");
            case GATEWAY_ONLY -> refusal.because(UNAUTHORIZED, "op", "must be left to the gateway");
            case MALFORMED, NULL_VAL -> refusal.because(INVALID_COMMAND, "op", "must be a well-formed message");
        };
    }
}
