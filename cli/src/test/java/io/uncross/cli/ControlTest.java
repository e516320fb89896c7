package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.client.Client;
import io.uncross.client.SessionOptions;
import io.uncross.journal.DataDirectory;
import io.uncross.journal.StorageSettings;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An operator looks at a node, which is a process of its own, and ends its sessions. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ControlTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String LOG_LINE =
            "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z (INFO|WARN) \\P{Cntrl}+";

    @TempDir
    private Path folder;

    private Path data;

    private record Outcome(int status, String output) {}

    @BeforeEach
    void makeAnExchangeWhoseLastBlockIsOld() {
        data = folder.resolve("data");
        try (DataDirectory directory =
                DataDirectory.open(data, StorageSettings.DEFAULT.withRulesVersion(1), warning -> {})) {
            CommandEncoder encoder = new CommandEncoder(new Directory());
            for (String command : List.of(
                    "{'op':'open_account','account':'alice'}",
                    "{'op':'begin_block','time':1704067200}",
                    "{'op':'end_block'}")) {
                int length = encoder.encode(TextCommand.parse(command.replace('\'', '"')));
                assertThat(directory.apply(encoder.buffer(), 0, length)).isTrue();
            }
        }
    }

    @Test
    void statusShowsTheSessionsAndEndSessionEndsThem() throws Exception {
        SigningKey key = SigningKey.generate();
        try (ServedNode node = new ServedNode(
                        List.of(),
                        List.of("-Duser.timezone=Asia/Tokyo"),
                        data,
                        "127.0.0.1:0",
                        "--metrics",
                        "127.0.0.1:0");
                Client operator = Client.connect(options(node).key(SigningKey.read(node.operatorKey)))) {
            assertThat(operator.send("{\"op\":\"register_key\",\"account\":\"alice\",\"public_key\":\""
                                    + key.publicKey() + "\"}")
                            .join()
                            .ok())
                    .isTrue();
            assertThat(operator.send("{\"op\":\"raise_rules_version\",\"rules_version\":2}")
                            .join()
                            .ok())
                    .isTrue();
            try (Client first = operator.connectAnother(options(node).key(key));
                    Client second = operator.connectAnother(options(node).key(key));
                    Client third = operator.connectAnother(options(node).key(key))) {
                JsonNode status = JSON.readTree(output("status", data.toString(), "--json"));
                assertThat(status.get("role").asText()).isEqualTo("single");
                assertThat(status.get("healthy").asBoolean()).isTrue();
                assertThat(status.get("rules_version").asInt()).isEqualTo(2);
                assertThat(status.get("format_version").asInt()).isEqualTo(2);
                assertThat(List.of("schema_version", "commands", "disk_free_bytes", "heap_free_bytes", "state_bytes"))
                        .allMatch(field -> status.get(field).asLong() > 0);
                assertThat(status.get("sessions").findValuesAsText("account"))
                        .containsExactly("operator", "alice", "alice", "alice");
                assertThat(status.get("sessions").findValuesAsText("address"))
                        .allMatch(address -> address.startsWith("127.0.0.1:"));

                String id = status.get("sessions").get(1).get("id").asText();
                assertThat(output("end-session", data.toString(), id)).isEqualTo("ended 1 session\n");
                assertEnded(first);
                assertThat(second.send("{\"op\":\"list_balances\"}").join().ok())
                        .isTrue();
                assertThat(output("end-session", data.toString(), "--account", "alice"))
                        .isEqualTo("ended 2 sessions\n");
                assertEnded(second);
                assertEnded(third);
            }
            assertThat(run("end-session", data.toString(), "--account", "alice\u001b[2J"))
                    .satisfies(outcome -> {
                        assertThat(outcome.status).isEqualTo(1);
                        assertThat(outcome.output).contains("has no session").doesNotContain("\u001b");
                    });
            assertThat(output("status", data.toString()))
                    .contains("format 2, rules 2", "role      single", "sessions  1")
                    .containsPattern("\\d+ +operator +127.0.0.1:\\d+ +\\d+");

            assertOnlyTheOwnerIsAnswered();
            assertThat(Cli.get(URI.create(node.readyLine.substring(node.readyLine.indexOf("http")))))
                    .contains("\nuncross_clock_leaps_total 1.0\n");
            node.process.destroy();
            assertThat(node.process.waitFor()).isZero();
        }
        assertThat(data.resolve("control")).doesNotExist();
        assertThat(Files.readAllLines(folder.resolve("serve.log")))
                .allMatch(line -> line.matches(LOG_LINE))
                .anyMatch(line -> line.contains("recovered 3 commands"))
                .anyMatch(line -> line.contains("past the last block, of 2024-01-01T00:00:00Z"));
    }

    @Test
    void aNodeThatCannotWriteItsControlFileWarnsAndServes() throws Exception {
        Files.createDirectories(data.resolve("control").resolve("in the way"));
        try (ServedNode node = new ServedNode(data, "127.0.0.1:0")) {
            assertThat(node.process.isAlive()).isTrue();
            assertThat(folder.resolve("serve.log"))
                    .content()
                    .contains("WARN uncross status and end-session will not reach this node");
        }
    }

    @Test
    void theFileThatAKilledNodeLeftIsNotMistakenForANode() throws Exception {
        int port;
        try (ServerSocket freed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = freed.getLocalPort();
        }
        Files.writeString(data.resolve("control"), port + "\n" + "0".repeat(64) + "\n" + data.toRealPath() + "\n");
        assertThat(run("status", data.toString()))
                .isEqualTo(new Outcome(1, "uncross: no node is serving " + data + ", or it is still starting\n"));
    }

    private void assertOnlyTheOwnerIsAnswered() throws Exception {
        Path control = data.resolve("control");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(control)))
                .isEqualTo("rw-------");
        URI withNoToken =
                URI.create("http://127.0.0.1:" + Files.readAllLines(control).get(0) + "/status");
        assertThatIOException().isThrownBy(() -> Cli.get(withNoToken)).withMessageContaining("403");

        Path copy = folder.resolve("copy");
        DataDirectory.open(copy, warning -> {}).close();
        Files.copy(control, copy.resolve("control"));
        assertThat(run("status", copy.toString()).output)
                .as("a copy of the directory")
                .contains("no node is serving");
    }

    private static void assertEnded(Client client) {
        assertThatThrownBy(() -> client.send("{\"op\":\"list_balances\"}").join())
                .hasMessageContaining("operator");
    }

    private static SessionOptions options(ServedNode node) {
        return SessionOptions.to(node.address.toString()).connectTimeout(Duration.ofSeconds(60));
    }

    private static String output(String... arguments) {
        Outcome outcome = run(arguments);
        assertThat(outcome.status).as(outcome.output).isZero();
        return outcome.output;
    }

    private static Outcome run(String... arguments) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        PrintStream out = System.out;
        PrintStream err = System.err;
        try (PrintStream both = new PrintStream(output, true, UTF_8)) {
            System.setOut(both);
            System.setErr(both);
            int status = Uncross.execute(arguments);
            return new Outcome(status, output.toString(UTF_8));
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }
}
