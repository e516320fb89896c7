package io.uncross.gateway.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.uncross.protocol.Templates;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.schema.MessageValidator;
import org.agrona.DirectBuffer;

/** Finds a command in the log that this release would not apply as the leader did which wrote it. */
final class LogVersionCheck {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int ENVELOPE = HEADER + RequestDecoder.BLOCK_LENGTH + RequestDecoder.commandHeaderLength();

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

    /** Throws an {@link UncrossException} that names what the command needs, if this release lacks that. */
    void requireSupported(long sequence, DirectBuffer buffer, int offset, int length) {
        if (leader.schema() > own.schema() && !validator.isWellFormed(buffer, offset, length)) {
            throw upgradeNeeded(sequence, "schema version " + leader.schema(), own.schema());
        }
        if (leader.newestRules() == own.newestRules()) {
            return;
        }
        // Rules that both releases have, or that both lack, get the same answer from each.
        long rules = rulesAskedByOperator(buffer, offset);
        if (rules > own.newestRules() && rules <= leader.newestRules()) {
            throw upgradeNeeded(sequence, "rules version " + rules, own.newestRules());
        }
        if (rules > leader.newestRules() && rules <= own.newestRules()) {
            throw UncrossException.unusable(
                    "command " + sequence + " of the cluster's log asks for rules version " + rules
                            + ", which its leader's release refused and this release would accept: see Upgrading in docs/cluster.md");
        }
    }

    /** 0 for any other command, so that a trader cannot stop a member by asking. */
    private static long rulesAskedByOperator(DirectBuffer buffer, int offset) {
        int command = Templates.isEnvelope(Templates.templateId(buffer, offset)) ? offset + ENVELOPE : offset;
        boolean raises = Templates.templateId(buffer, command) == RaiseRulesVersionDecoder.TEMPLATE_ID
                && Templates.sender(buffer, offset) == Templates.OPERATOR
                && Templates.sender(buffer, command) == Templates.OPERATOR;
        return raises
                ? buffer.getLong(
                        command + HEADER + RaiseRulesVersionDecoder.rulesVersionEncodingOffset(), LITTLE_ENDIAN)
                : 0;
    }

    private static UncrossException upgradeNeeded(long sequence, String needed, int own) {
        return UncrossException.unusable("command " + sequence + " of the cluster's log needs " + needed
                + ", which is newer than version " + own + " of this release: upgrade this member, and it carries on");
    }
}
