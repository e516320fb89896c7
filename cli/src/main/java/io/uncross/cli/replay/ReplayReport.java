package io.uncross.cli.replay;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.replay.Progress;
import io.uncross.replay.report.AuditReport;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "report",
        description = {
            "Verifies, and writes one self-contained page: the verdict, where the money is, and charts.",
            "If the verdict is bad it still writes the page, and exits with 1."
        },
        footer = {"", "Example:", "  uncross replay report data -o audit.html"})
final class ReplayReport extends ReplaySubcommand {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.html",
            required = true,
            description = "Where to write the page.")
    private Path output = Path.of("");

    @Override
    int run(History history, Progress progress, OutputStream out) throws IOException {
        checkOutput();
        Path name = journal.directory.toAbsolutePath().normalize().getFileName();
        AuditReport report = AuditReport.create(history, String.valueOf(name), progress);
        try {
            Files.writeString(output, report.html());
        } catch (IOException e) {
            throw UncrossException.unusable("cannot write " + output, e);
        }
        if (!report.verdict().ok()) {
            throw UncrossException.failed(report.verdict().fault() + "; the report is in " + output);
        }
        return 0;
    }

    /** Before the replay, which may be long. */
    private void checkOutput() throws IOException {
        Path folder = output.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(output)) {
            throw UncrossException.unusable(
                    "cannot write " + output + ": it must be a file in a directory that exists");
        }
        journal.checkNotStored(output, ".html");
    }
}
