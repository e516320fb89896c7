package io.uncross.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import io.uncross.replay.AuditWarning;
import io.uncross.replay.Progress;
import io.uncross.replay.TextForms;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "verify",
        description = {
            "Checks every record, digest and snapshot by a replay from the start, and that money is conserved.",
            "Under rules 2 a balance below 0 fails the check; under rules 1 it is a warning.",
            "Prints a SHA-256 of the journal for an auditor to keep. Exits with 1 at the first bad place."
        },
        footer = {
            "",
            "Examples:",
            "  uncross replay verify data",
            "  uncross replay verify data --block 900 --sha256 HEX"
        })
final class ReplayVerify extends ReplaySubcommand {
    @Option(
            names = "--block",
            paramLabel = "N",
            converter = Count.class,
            description = "Hash the journal through this block. Default: the last that has ended.")
    private @Nullable Long block;

    @Option(names = "--sha256", paramLabel = "HEX", description = "Fail unless the hash is this one.")
    private @Nullable String expected;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        if (expected != null && !expected.matches("[0-9a-fA-F]{64}")) {
            throw UncrossException.unusable("--sha256 must be 64 hex digits");
        }
        VerificationResult verdict = new Verifier(history, progress)
                .verify(block == null ? OptionalLong.empty() : OptionalLong.of(block), expected);
        if (json) {
            writeJson(verdict, history.formatVersion(), out);
        } else {
            out.write((text(verdict, history.formatVersion()) + warningLines(verdict)).getBytes(UTF_8));
        }
        return verdict.ok() ? 0 : UncrossException.FAILED;
    }

    private static String text(VerificationResult verdict, int formatVersion) {
        String fault = verdict.fault();
        if (fault != null) {
            return "FAILED: " + ControlCharacters.escape(fault) + "\n";
        }
        return String.format(
                Locale.ROOT,
                """
                ok: every record is intact, the replay matches, and money is conserved
                commands   %d, of which %d were refused
                blocks     %d
                digests    %d compared; at the end %s
                snapshots  %d compared
                versions   format %d; rules %d, and %d at the start
                sha256     %s through block %d
                """,
                verdict.commands(),
                verdict.refused(),
                verdict.blocks(),
                verdict.digestsCompared(),
                verdict.digest(),
                verdict.snapshotsCompared(),
                formatVersion,
                verdict.rulesVersion(),
                verdict.firstRulesVersion(),
                verdict.sha256(),
                verdict.hashedBlock());
    }

    private static String warningLines(VerificationResult verdict) {
        StringBuilder lines = new StringBuilder();
        for (AuditWarning warning : verdict.warnings()) {
            lines.append("warning    at sequence " + warning.sequence() + ": "
                    + ControlCharacters.escape(warning.message()) + "\n");
        }
        if (verdict.warningsOmitted() > 0) {
            lines.append("warning    " + verdict.warningsOmitted() + " more are not shown\n");
        }
        return lines.toString();
    }

    private static void writeJson(VerificationResult verdict, int formatVersion, OutputStream out) throws IOException {
        JsonGenerator object = new JsonFactoryBuilder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .build()
                .createGenerator(out);
        object.writeStartObject();
        object.writeBooleanField("ok", verdict.ok());
        if (!verdict.ok()) {
            object.writeStringField("fault", verdict.fault());
        }
        object.writeNumberField("commands", verdict.commands());
        object.writeNumberField("refused", verdict.refused());
        object.writeNumberField("blocks", verdict.blocks());
        object.writeNumberField("digests_compared", verdict.digestsCompared());
        object.writeNumberField("snapshots_compared", verdict.snapshotsCompared());
        object.writeStringField("digest", verdict.digest());
        object.writeStringField("sha256", verdict.sha256());
        object.writeNumberField("sha256_block", verdict.hashedBlock());
        object.writeNumberField("format_version", formatVersion);
        object.writeNumberField("rules_version", verdict.rulesVersion());
        object.writeNumberField("first_rules_version", verdict.firstRulesVersion());
        writeWarnings(verdict, object);
        object.writeEndObject();
        object.writeRaw('\n');
        object.flush();
    }

    private static void writeWarnings(VerificationResult verdict, JsonGenerator object) throws IOException {
        object.writeArrayFieldStart("warnings");
        for (AuditWarning warning : verdict.warnings()) {
            object.writeStartObject();
            object.writeStringField("kind", TextForms.word(warning.kind()));
            object.writeNumberField("sequence", warning.sequence());
            if (warning.account() != null) {
                object.writeStringField("account", warning.account());
            }
            if (warning.market() != null) {
                object.writeStringField("market", warning.market());
            }
            object.writeStringField("message", warning.message());
            object.writeEndObject();
        }
        object.writeEndArray();
        object.writeNumberField("warnings_omitted", verdict.warningsOmitted());
    }
}
