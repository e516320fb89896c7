package io.uncross.journal;

import io.uncross.engine.Engine;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.RaiseRulesVersionDecoder;
import io.uncross.protocol.sbe.RequestDecoder;
import io.uncross.protocol.schema.MessageTranslator;
import java.io.IOException;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.slf4j.LoggerFactory;

/**
 * Keeps a directory at its format for as long as it can, so that the operator can go back to the release that wrote it.
 * Whatever is about to be stored is shown here first. If the format cannot hold it, the higher format is on disk before
 * the call returns, and so an earlier release refuses the directory by name and never takes it for damaged.
 *
 * <p>One thread shows it commands, and another may show it snapshots.
 */
final class FormatGuard {
    private static final long NO_RULES = 0;

    private final DirectoryLayout layout;
    private final MessageTranslator translator = new MessageTranslator();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RequestDecoder request = new RequestDecoder();
    private final RaiseRulesVersionDecoder raise = new RaiseRulesVersionDecoder();
    private final UnsafeBuffer nested = new UnsafeBuffer();
    private volatile StorageFormat format;

    FormatGuard(DirectoryLayout layout, StorageFormat format) {
        this.layout = layout;
        this.format = format;
    }

    StorageFormat format() {
        return format;
    }

    void beforeSegment(long firstRulesVersion) throws IOException {
        raiseTo(
                StorageFormat.oldestThat(each -> each.rulesVersion >= firstRulesVersion),
                "the journal begins under rules " + firstRulesVersion);
    }

    /** The commands are laid out as in the body of a record. */
    void beforeCommands(long firstSequence, DirectBuffer commands, int length) throws IOException {
        int frame = 0;
        for (long sequence = firstSequence; format != StorageFormat.NEWEST && frame < length; sequence++) {
            int offset = frame + RecordLayout.COMMAND_PREFIX;
            if (!translator.isReadableIn(format.schemaVersion, commands, offset)) {
                raiseForSchema(sequence, commands, offset);
            }
            long rulesVersion = rulesAskedFor(commands, offset);
            if (rulesVersion > format.rulesVersion && rulesVersion <= Engine.RULES_VERSION) {
                raiseForRules(sequence, rulesVersion);
            }
            frame = offset + commands.getInt(frame, ByteOrder.LITTLE_ENDIAN);
        }
    }

    void beforeSnapshot(long sequence, int stateVersion) throws IOException {
        raiseTo(
                StorageFormat.oldestThat(each -> each.stateVersion >= stateVersion),
                "the snapshot at sequence " + sequence + " has state version " + stateVersion);
    }

    private void raiseForSchema(long sequence, DirectBuffer buffer, int offset) throws IOException {
        StorageFormat needed =
                StorageFormat.oldestThat(each -> translator.isReadableIn(each.schemaVersion, buffer, offset));
        raiseTo(needed, "command " + sequence + " is written in schema " + needed.schemaVersion);
    }

    private void raiseForRules(long sequence, long rulesVersion) throws IOException {
        raiseTo(
                StorageFormat.oldestThat(each -> each.rulesVersion >= rulesVersion),
                "command " + sequence + " raises the rules to version " + rulesVersion);
    }

    /** Every release refuses a trader's raise alike, also one that names the operator as its sender. */
    private long rulesAskedFor(DirectBuffer buffer, int offset) {
        int template = Templates.templateId(buffer, offset);
        if (template == RequestDecoder.TEMPLATE_ID && Templates.sender(buffer, offset) == Templates.OPERATOR) {
            request.wrapAndApplyHeader(buffer, offset, header).wrapCommand(nested);
            return rulesAskedForBare(nested, 0);
        }
        return rulesAskedForBare(buffer, offset);
    }

    private long rulesAskedForBare(DirectBuffer buffer, int offset) {
        boolean isOperatorsRaise = Templates.templateId(buffer, offset) == RaiseRulesVersionDecoder.TEMPLATE_ID
                && Templates.sender(buffer, offset) == Templates.OPERATOR;
        return isOperatorsRaise
                ? raise.wrapAndApplyHeader(buffer, offset, header).rulesVersion()
                : NO_RULES;
    }

    private synchronized void raiseTo(StorageFormat needed, String reason) throws IOException {
        StorageFormat old = format;
        if (needed.version > old.version) {
            layout.writeFormat(needed);
            format = needed;
            LoggerFactory.getLogger(FormatGuard.class)
                    .warn(
                            "the data directory rose from format {} to {}, because {}; a release that knows only format"
                                    + " {} will refuse it",
                            old.version,
                            needed.version,
                            reason,
                            old.version);
        }
    }
}
