package io.uncross.client;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.GoodbyeReason;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why a session could not start or go on. */
public final class SessionException extends UncrossException {
    private static final long serialVersionUID = 1L;

    private final @Nullable GoodbyeReason reason;

    SessionException(String message, @Nullable GoodbyeReason reason) {
        super(FAILED, message, null);
        this.reason = reason;
    }

    /** What the node said, if it said anything. */
    public Optional<GoodbyeReason> reason() {
        return Optional.ofNullable(reason);
    }

    static String describe(GoodbyeReason reason) {
        return switch (reason) {
            case NOT_LEADER -> "it is not the leader";
            case SHUTTING_DOWN -> "it is shutting down";
            case SILENT -> "it heard nothing from this session for too long";
            case TOO_SLOW -> "this session read its reports too slowly";
            case BATCH_MISSING -> "a batch of messages never reached it";
            case TOO_MANY_SESSIONS -> "the limit on sessions is reached";
            case BUSY -> "too many logons are under way";
            case LOGOUT -> "this session logged out";
            case BAD_SIGNATURE -> "the logon's signature is wrong";
            case UNKNOWN_KEY -> "unknown key: the operator has not registered it";
            case REVOKED_KEY -> "the key is revoked";
            case UNKNOWN_STREAM -> "it does not know this session's stream";
            case REPLACED -> "another connection took over this session's stream";
            case HISTORY_UNAVAILABLE -> "its journal does not have this session's position";
            case MESSAGE_TOO_LONG -> "a message was too long";
            case PROTOCOL_ERROR -> "a message broke the protocol";
            case ENDED_BY_OPERATOR -> "the operator ended this session";
            case ENCRYPTION_REQUIRED -> "it requires encryption";
            case NULL_VAL -> "it gave a reason that this client does not know";
        };
    }
}
