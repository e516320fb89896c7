package io.uncross.gateway.cluster;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.schema.MessageValidator;
import org.agrona.DirectBuffer;

/** Finds a command in the log that this release would not apply as the leader did which wrote it. */
final class LogVersionCheck {
    private final LogVersion own;
    private final MessageValidator validator = new MessageValidator();
    private LogVersion leader = LogVersion.FIRST_RELEASE;

    LogVersionCheck(LogVersion own) {
        this.own = own;
    }

    /** Of the leader that wrote the part of the log that is being read. */
    LogVersion leader() {
        return leader;
    }

    /** Throws an {@link UncrossException} if the log from here on is of an exchange that began under other rules. */
    void onLeader(LogVersion version) {
        own.requireSameFirstRules(version);
        leader = version;
    }

    /**
     * Throws an {@link UncrossException} if the command needs a later schema than this release has. So does every raise
     * to later rules that the leader accepted.
     */
    void requireSupported(long sequence, DirectBuffer buffer, int offset, int length) {
        if (leader.schema() > own.schema() && !validator.isWellFormed(buffer, offset, length)) {
            throw UncrossException.unusable("command " + sequence + " of the cluster's log needs schema version "
                    + leader.schema() + ", which is newer than version " + own.schema()
                    + " of this release: upgrade this member, and it carries on");
        }
    }
}
