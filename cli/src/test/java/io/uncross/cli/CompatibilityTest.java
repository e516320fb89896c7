package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the first release stored and said must hold in every later one. Its files are never made again: the directory,
 * which {@code commands.jsonl} made, has every kind of market, a snapshot, and an open block after that.
 */
class CompatibilityTest {
    private static final Path FORMAT_1 = Path.of("src", "test", "resources", "format-1");
    private static final int HEARTBEAT = 254;
    private static final int EXPLANATION = 400;

    @TempDir
    Path scratch;

    private Path data;

    @BeforeEach
    void unpack() throws IOException {
        data = scratch.resolve("data");
        ReleasedFiles.unpack(FORMAT_1.resolve("data.zip"), data);
    }

    @Test
    void theJournalReplaysToItsDigestsItsSnapshotAndItsState() throws Exception {
        String sha256 = Files.readString(FORMAT_1.resolve("sha256")).strip();

        assertThat(Cli.output("replay", "verify", data.toString())).contains(sha256);
        ReleasedFiles.assertHasAllOf(FORMAT_1.resolve("state.json"), Cli.output("replay", "state", data.toString()));
    }

    /** Each line of the recording is a message in hex, to the node after {@code >} or from it after {@code <}. */
    @Test
    void aNodeOnItAnswersARecordedSessionAsItDid() throws Exception {
        try (ServedNode node = new ServedNode(data, "127.0.0.1:0", "--block-interval", "manual");
                StrangersClient client = new StrangersClient("127.0.0.1", node.address.port())) {
            for (String line : Files.readAllLines(FORMAT_1.resolve("session.txt"))) {
                byte[] message = HexFormat.of().parseHex(line.split(" ", -1)[1]);
                if (line.startsWith(">")) {
                    client.send(message);
                } else {
                    assertSameButForNewFields(nextWithoutWording(client), message, line);
                }
            }
        }
        assertThat(data.resolve("node.key")).exists();
        assertThat(data.resolve("format-version")).hasContent("1");
    }

    @Test
    void aNodeThatRequiresEncryptionRefusesAReleasedClientForGoodAndServesAPinnedOne() throws Exception {
        try (ServedNode node = new ServedNode(data, "127.0.0.1:0", "--require-encryption");
                StrangersClient client = new StrangersClient("127.0.0.1", node.address.port())) {
            // An authenticated Goodbye with PROTOCOL_ERROR, which stands for ENCRYPTION_REQUIRED in schema 0.
            assertThat(HexFormat.of().formatHex(client.receive())).isEqualTo("0100ff000100000048");

            String key = Files.readString(data.resolve("node.key.pub")).strip();
            String other = SigningKey.generate().publicKey().toString();
            String[] watch = {"watch", "NONE", "--connect", node.address.toString(), "--timeout", "60s", "--node-key"};
            assertThat(failureOf(2, watch, data.resolve("node.key.pub").toString()))
                    .contains("unknown market");
            assertThat(failureOf(1, watch, other)).contains("has the key " + key + ", not the pinned key " + other);
            assertThat(scratch.resolve("serve.log"))
                    .content()
                    .contains("node key " + key, "logon refused: encryption_required");
        }
    }

    private static String failureOf(int status, String[] arguments, String last) throws Exception {
        List<String> command = Cli.command(arguments);
        command.add(last);
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(status);
        return output;
    }

    private static byte[] nextWithoutWording(StrangersClient client) {
        byte[] message = client.receive();
        int template = StrangersClient.templateOf(message);
        return template == HEARTBEAT || template == EXPLANATION ? nextWithoutWording(client) : message;
    }

    private static void assertSameButForNewFields(byte[] actual, byte[] recorded, String line) {
        assertThat(StrangersClient.templateOf(actual)).as(line).isEqualTo(StrangersClient.templateOf(recorded));
        assertThat(HexFormat.of().formatHex(actual, 8, actual.length))
                .as(line)
                .startsWith(HexFormat.of().formatHex(recorded, 8, recorded.length));
    }
}
