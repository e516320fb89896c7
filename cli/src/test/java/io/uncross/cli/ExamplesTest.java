package io.uncross.cli;

import static org.assertj.core.api.Assertions.assertThat;

import example.Embedded;
import example.MarketMaker;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The examples, and the README's snippets as they are printed. */
@Timeout(240)
class ExamplesTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    @TempDir
    Path scratch;

    @Test
    void theReadmesJavaIsTheEmbeddedExampleWhichTradesWithNoNetwork() throws Exception {
        List<String> source = Files.readAllLines(ROOT.resolve("examples/embedded/src/main/java/example/Embedded.java"));

        assertThat(source.stream().map(String::strip))
                .containsSequence(
                        snippet("EmbeddedExchange").stream().map(String::strip).toList());
        assertThat(Cli.outputOf(
                        Embedded.class, ROOT.resolve("examples/venue.jsonl").toString()))
                .contains("\"price\":\"2000\",\"quantity\":\"2\"", "\"price\":\"2010\",\"quantity\":\"1\"")
                .doesNotContain("\"ok\":false");
    }

    @Test
    void theReadmesVenueRunsAndTheMarketMakerQuotesOnIt() throws Exception {
        List<String> lines = snippet("./uncross run");
        Files.createDirectory(scratch.resolve("examples"));
        Files.copy(ROOT.resolve("examples/venue.jsonl"), scratch.resolve("examples/venue.jsonl"));
        assertThat(shell(lines.get(0), "")).contains("\"trades\"").doesNotContain("\"ok\":false");
        assertThat(lines.get(1)).startsWith("./uncross serve --data venue ");

        try (ServedNode node = new ServedNode(scratch.resolve("venue"), "127.0.0.1:0")) {
            String connect = "--connect " + node.address;
            assertThat(shell(lines.get(2), connect)).contains("\"ok\":true");
            assertThat(shell(lines.get(3), connect)).contains("ETH/USDT");

            SigningKey key = SigningKey.generate();
            key.write(scratch.resolve("alice.key"));
            try (Client operator =
                    Client.connect(SessionOptions.to(node.address.toString()).key(node.operatorKey))) {
                operator.send("{\"op\":\"register_key\",\"account\":\"alice\",\"public_key\":\"" + key.publicKey()
                                + "\"}")
                        .join();
                operator.send(
                                "{\"op\":\"create_spot_limit_order\",\"subaccount\":\"bob/0\",\"market\":\"ETH/USDT\",\"side\":\"sell\",\"price\":\"1999.5\",\"quantity\":\"1\"}")
                        .join();
            }
            assertThat(Cli.outputOf(
                            MarketMaker.class,
                            node.address.toString(),
                            scratch.resolve("alice.key").toString(),
                            "2000",
                            "4"))
                    .containsSubsequence("quoting around 2000", "quoting around 1999.5")
                    .contains("BUY 1 at 1999.5");

            assertThat(shell(lines.get(4), "")).containsPattern("[0-9a-f]{64}");
            assertThat(lines).hasSize(5);
        }
    }

    /** Runs a line in which {@code ./uncross} is this build, with these options added for the node's port. */
    private String shell(String line, String options) throws IOException, InterruptedException {
        String command = Cli.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Path uncross = Files.writeString(
                scratch.resolve("uncross"), "#!/bin/sh\nexec " + command + " \"$@\" " + options + "\n");
        Files.setPosixFilePermissions(uncross, PosixFilePermissions.fromString("rwx------"));
        return Cli.output(new ProcessBuilder("sh", "-c", line).directory(scratch.toFile()));
    }

    /** The lines of the README's block of code that starts with this text. */
    private static List<String> snippet(String start) throws IOException {
        return Files.readAllLines(ROOT.resolve("README.md")).stream()
                .dropWhile(line -> !line.startsWith(start))
                .takeWhile(line -> !line.startsWith("```"))
                .toList();
    }
}
