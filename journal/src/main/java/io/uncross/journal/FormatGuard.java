package io.uncross.journal;

import io.uncross.protocol.schema.MessageTranslator;
import io.uncross.protocol.schema.RulesVersions;
import java.io.IOException;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.slf4j.LoggerFactory;

/**
 * Keeps a directory at its format for as long as it can, so that the operator can go back to the release that wrote it.
 * Whatever is about to be stored is shown here first. If the format cannot hold it, the higher format is on disk before
 * the call returns, and so an earlier release refuses the directory by name and never takes it for damaged.
 *
 * <p>One thread shows it commands, and another may show it snapshots.
 */
final class FormatGuard {
    private final DirectoryLayout layout;
    private final MessageTranslator translator = new MessageTranslator();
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
            frame = offset + commands.getInt(frame, ByteOrder.LITTLE_ENDIAN);
        }
    }

    void beforeSnapshot(long sequence, int stateVersion) throws IOException {
        raiseTo(
                StorageFormat.oldestThat(each -> each.stateVersion >= stateVersion),
                "the snapshot at sequence " + sequence + " has state version " + stateVersion);
    }

    /** This covers the rules too, since a raise that can be accepted is written in the schema of its rules. */
    private void raiseForSchema(long sequence, DirectBuffer buffer, int offset) throws IOException {
        StorageFormat needed =
                StorageFormat.oldestThat(each -> translator.isReadableIn(each.schemaVersion, buffer, offset));
        long rules = RulesVersions.askedByOperator(buffer, offset);
        String cause = RulesVersions.schemaOf(rules) > format.schemaVersion
                ? "raises the rules to version " + rules
                : "is written in schema " + needed.schemaVersion;
        raiseTo(needed, "command " + sequence + " " + cause);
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
