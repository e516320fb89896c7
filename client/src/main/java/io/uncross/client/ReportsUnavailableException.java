package io.uncross.client;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.ReportsStatus;
import java.util.OptionalLong;

/** The node cannot give the past reports that were asked for. The session goes on. */
public final class ReportsUnavailableException extends UncrossException {
    private static final long serialVersionUID = 1L;

    private final ReportsStatus reason;
    private final long earliestPosition;

    /** The position is that of the {@code ReportsPageEnd}. */
    ReportsUnavailableException(ReportsStatus reason, long position) {
        super(FAILED, "past reports are unavailable: " + describe(reason, position), null);
        this.reason = reason;
        earliestPosition = reason == ReportsStatus.UNKNOWN_POSITION ? -1 : position;
    }

    public ReportsStatus reason() {
        return reason;
    }

    /** The earliest position to ask from instead, if the node knows one. */
    public OptionalLong earliestPosition() {
        return earliestPosition < 0 ? OptionalLong.empty() : OptionalLong.of(earliestPosition);
    }

    private static String describe(ReportsStatus reason, long position) {
        String instead = position < 0 ? "" : "; it has those since position " + position;
        return switch (reason) {
            case NOT_IN_JOURNAL -> "the node's journal no longer reaches back that far" + instead;
            case TOO_FAR_BACK -> "the node does not replay its journal from that far back" + instead;
            case UNKNOWN_POSITION ->
                "the node's journal ends at position " + position + ", before the one that was given";
            case MEMORY_LOW -> "the node has too little heap to replay its journal";
            case UNAUTHORIZED -> "the key's scope does not allow reading";
            default -> "the node gave the status " + reason;
        };
    }
}
