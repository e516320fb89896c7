package io.uncross.cli;

import static io.uncross.cli.ReleasedFiles.assertHasAllOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.uncross.client.Answer;
import io.uncross.client.Client;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.journal.History;
import io.uncross.replay.Progress;
import io.uncross.replay.VerificationResult;
import io.uncross.replay.Verifier;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The first release wrote a node's directory and a cluster's three, in which every command of schema 0 occurs, and was
 * killed with a block and a session open. {@code commands.jsonl} tells how. The JSON files are what it printed for
 * them. None of these files is ever made again. The operator's key is the first test vector of RFC 8032.
 */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EveryCommandCompatibilityTest {
    private static final Path RELEASED = Path.of("src", "test", "resources", "format-1", "every-command");
    private static final String RECORDED_MEMBERS = "127.0.0.1:9410,127.0.0.1:9430,127.0.0.1:9450";
    private static final int LAST_RECORDED_BLOCK = 6;
    private static final String RAISE_RULES = "{'op':'raise_rules_version','rules_version':2}";
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    @Test
    void theNodesJournalHasEveryCommandOfSchema0Accepted() throws IOException {
        assertThat(ReleasedFiles.acceptedCommands(unpackNode()))
                .containsExactlyInAnyOrderElementsOf(ReleasedFiles.commandsAddedBy(0));
    }

    @Test
    void theNodeVerifiesAndTradesOnExactlyAsUnderTheFirstRelease() throws Exception {
        Path node = unpackNode();
        assertHasAllOf(RELEASED.resolve("node.verify.json"), replay("verify", node, "--json"));
        assertHasAllOf(RELEASED.resolve("state.json"), replay("state", node));

        Cli.output("run", RELEASED.resolve("continued.jsonl").toString(), "--data", node.toString());

        assertHasAllOf(RELEASED.resolve("continued.verify.json"), replay("verify", node, "--json"));
        assertHasAllOf(RELEASED.resolve("continued.state.json"), replay("state", node));
        assertThat(node.resolve("format-version")).hasContent("1");
    }

    @Test
    void theNodeTradesBeforeAndAfterItsRulesAreRaisedAndKeepsItsHistory() throws Exception {
        Path node = unpackNode();
        try (ServedNode served = new ServedNode(node, "127.0.0.1:0");
                Client operator = connect(served.address.toString(), served.operatorKey)) {
            assertTrades(operator, 1);
            assertThat(node.resolve("format-version")).hasContent("1");
            accept(operator, RAISE_RULES);
            assertTrades(operator, 2);
        }
        // The node was killed, so this start finds the raise in the journal.
        try (ServedNode served = new ServedNode(node, "127.0.0.1:0");
                Client operator = connect(served.address.toString(), served.operatorKey)) {
            assertTrades(operator, 2);
            Cli.output("snapshot", node.toString());
        }

        assertThat(node.resolve("format-version")).hasContent("2");
        assertVerifiesWithItsRecordedHistory(node);
    }

    @Test
    void theClusterVerifiesStartsAndTradesBeforeAndAfterItsRulesAreRaised() throws Exception {
        String addresses = MemberAddresses.onLoopback(ServedCluster.MEMBERS);
        List<Path> members =
                List.of(folder.resolve("member-0"), folder.resolve("member-1"), folder.resolve("member-2"));
        try (ServedCluster cluster = new ServedCluster(folder, addresses, member -> List.of())) {
            ReleasedFiles.unpack(RELEASED.resolve("cluster.zip"), folder);
            for (Path member : members) {
                assertThat(assertVerifiesWithItsRecordedHistory(member).digest())
                        .isEqualTo(recorded(member, "digest"));
                // The recorded ports may be taken on this machine.
                Path membership = member.resolve("cluster").resolve("member");
                Files.writeString(membership, Files.readString(membership).replace(RECORDED_MEMBERS, addresses));
            }

            cluster.startAll();
            try (Client operator = connect(addresses, cluster.operatorKey)) {
                assertTrades(operator, 1);
                for (Path member : members) {
                    assertThat(member.resolve("format-version")).hasContent("1");
                }
                accept(operator, RAISE_RULES);
                assertTrades(operator, 2);
            }
            awaitFollowers(cluster);
            cluster.stopAndCompare(LAST_RECORDED_BLOCK + 1);
        }
        for (Path member : members) {
            assertThat(member.resolve("format-version")).hasContent("2");
            assertVerifiesWithItsRecordedHistory(member);
        }
    }

    private Path unpackNode() throws IOException {
        ReleasedFiles.unpack(RELEASED.resolve("node.zip"), folder);
        return folder.resolve("node");
    }

    /** Sells at once to a bid that the first release had left in the book. */
    private static void assertTrades(Client operator, int rulesVersion) throws IOException {
        BigDecimal before = ethOfSeller(accept(operator, "{'op':'state'}"));
        accept(
                operator,
                "{'op':'create_spot_market_order','subaccount':'cy/1','market':'ETH/USDT','side':'sell',"
                        + "'type':'atomic','price':'2001','quantity':'0.1'}");

        JsonNode state = accept(operator, "{'op':'state'}");
        assertThat(before.subtract(ethOfSeller(state))).isEqualByComparingTo("0.1");
        assertThat(state.at("/block/rules_version").asInt()).isEqualTo(rulesVersion);
    }

    private static BigDecimal ethOfSeller(JsonNode state) {
        return new BigDecimal(
                state.path("balances").path("cy/1").at("/eth/total").asText());
    }

    private static JsonNode accept(Client client, String command) throws IOException {
        Answer answer = client.send(command.replace('\'', '"')).join();
        assertThat(answer.ok()).as(answer.json()).isTrue();
        return JSON.readTree(answer.json());
    }

    private static Client connect(String addresses, Path key) {
        return Client.connect(SteadyTraders.patient(addresses).key(key));
    }

    private static void awaitFollowers(ServedCluster cluster) throws InterruptedException {
        double most = 0;
        for (int member = 0; member < ServedCluster.MEMBERS; member++) {
            most = Math.max(most, cluster.metric(member, "commands_total"));
        }
        for (int member = 0; member < ServedCluster.MEMBERS; member++) {
            while (cluster.metric(member, "commands_total") < most) {
                Thread.sleep(50);
            }
        }
    }

    private static VerificationResult assertVerifiesWithItsRecordedHistory(Path directory) throws IOException {
        VerificationResult verdict =
                new Verifier(History.open(directory), Progress.NONE).verify(OptionalLong.of(LAST_RECORDED_BLOCK), null);
        assertThat(verdict.fault()).isNull();
        assertThat(verdict.sha256()).isEqualTo(recorded(directory, "sha256"));
        return verdict;
    }

    private static String recorded(Path directory, String key) throws IOException {
        Path verdict = RELEASED.resolve(directory.getFileName() + ".verify.json");
        return JSON.readTree(verdict.toFile()).get(key).asText();
    }

    private static String replay(String subcommand, Path directory) throws Exception {
        return Cli.output("replay", subcommand, directory.toString());
    }

    private static String replay(String subcommand, Path directory, String option) throws Exception {
        return Cli.output("replay", subcommand, directory.toString(), option);
    }
}
