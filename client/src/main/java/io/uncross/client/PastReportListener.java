package io.uncross.client;

import io.uncross.protocol.UncrossException;
import org.agrona.DirectBuffer;

/** Takes the answer to {@link Session#reportsSince}. It is called from {@link Connector#poll}. */
public interface PastReportListener {
    /** One SBE event of the account, valid only during the call. Each comes once, oldest first. */
    void onReport(DirectBuffer buffer, int offset, int length);

    /** Follows the reports of one command, which has this position. */
    default void onReportsEnd(long position) {}

    /** Whether to fetch the next page now. A listener that hands reports to a slower thread can hold them back. */
    default boolean hasRoom() {
        return true;
    }

    /** Every report up to this position has come. The session's own listener gets all that are later. */
    void onComplete(long position);

    /** No more will come. It is a {@link ReportsUnavailableException}, or a {@link RefusalException} for an older node. */
    void onFailed(UncrossException failure);
}
