package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.IoUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealNetworkTest {
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    @TempDir
    Path folder;

    /** As on WireGuard, the device cannot multicast. Its packets pass through lo, which stands for a narrow hop further on. */
    @Test
    void clientsAndMembersConnectOnATunnelAndNoDatagramIsFragmented() throws Exception {
        String addresses = "10.9.0.1:7410,10.9.0.1:7430,10.9.0.1:7450";
        try (NetworkNamespace network =
                        new NetworkNamespace("ip link set lo mtu 1420 up; ip tuntap add tunnel mode tun;"
                                + " ip address add 10.9.0.1/24 dev tunnel; ip link set tunnel multicast off up");
                ServedCluster cluster = new ServedCluster(folder, addresses, member -> network.wrapper())) {
            cluster.start(0);
            cluster.start(1);
            List<String> command = new ArrayList<>(network.wrapper());
            command.addAll(send(cluster, addresses, 0, 500));

            assertAllAccepted(command, 500);
            assertThat(network.ipCounter("OutRequests")).isPositive();
            assertThat(network.ipCounter("FragCreates")).isZero();
        }
    }

    @Test
    void aMemberWhoseNameDoesNotResolveIsDoneWithoutAndCanMoveUnderItsName() throws Exception {
        assumeTrue(OS.LINUX.isCurrentOs(), "only Linux has all of 127.0.0.0/8");
        String[] free = MemberAddresses.onLoopback(3).replace("127.0.0.1", "").split(",", -1);
        String addresses = "a.test" + free[0] + ",b.test" + free[1] + ",c.test" + free[2];
        writeHosts("127.0.0.1 a.test b.test");
        try (ServedCluster cluster = new ServedCluster(folder, addresses, member -> List.of())) {
            cluster.addJvmOption(hostsOption());
            cluster.start(0);
            cluster.start(1);
            assertAllAccepted(send(cluster, "c.test" + free[2] + "," + addresses, 0, 10), 10);
            assertThat(cluster.log(0)).content().contains("the host of the address 'c.test" + free[2] + "' is unknown");

            writeHosts("127.0.0.1 a.test b.test c.test");
            cluster.start(2);
            cluster.awaitReady(0);
            cluster.awaitReady(1);
            awaitCommands(cluster, 2, 10);

            // The new machine has another operator's key, and copies the log of an earlier term from an archive.
            int moved = awaitLeader(cluster);
            String name = cluster.host(moved);
            cluster.kill(moved);
            IoUtil.delete(cluster.directory(moved).toFile(), false);
            assertAllAccepted(send(cluster, addresses, 10, 10), 10);
            Path otherKey = folder.resolve("other.key");
            SigningKey.generate().write(otherKey);
            writeHosts("127.0.0.2 " + name + "\n127.0.0.1" + " a.test b.test c.test".replace(" " + name, ""));
            cluster.start(moved, otherKey);
            awaitCommands(cluster, moved, 20);

            assertThat(cluster.log((moved + 1) % 3))
                    .content()
                    .contains(name + free[moved] + " is at 127.0.0.2" + free[moved]);
        }
    }

    @Test
    void aClientLooksANameUpAgainAtEachTry() throws Exception {
        writeHosts("");
        try (ServedNode node = new ServedNode(folder.resolve("data"), "127.0.0.1:0")) {
            String address = "node.test:" + node.address.port();
            List<String> watch = Cli.command(
                    List.of(QUICK_START, hostsOption()), "watch", "X", "--connect", address, "--timeout", "120s");
            Process client = new ProcessBuilder(watch).redirectErrorStream(true).start();
            try {
                awaitLookup(client);
                writeHosts("127.0.0.1 node.test");

                assertThat(client.inputReader(UTF_8).readLine()).contains("no market has the ticker 'X'");
            } finally {
                client.destroyForcibly();
            }
        }
    }

    @Test
    void aNodeWhoseOwnNameDoesNotResolveExitsSoThatItIsRestarted() throws Exception {
        writeHosts("");
        List<String> command = Cli.command(
                List.of(QUICK_START, hostsOption()),
                "serve",
                "--warm-up=0",
                "--data=" + folder.resolve("data"),
                "--listen=node.test:7410");
        Process node = new ProcessBuilder(command).redirectErrorStream(true).start();

        assertThat(node.inputReader(UTF_8).readLine())
                .isEqualTo("uncross: the host of the address 'node.test:7410' is unknown");
        assertThat(node.waitFor()).isEqualTo(UncrossException.FAILED);
    }

    private List<String> send(ServedCluster cluster, String addresses, int first, int count) throws IOException {
        Path file = Files.write(
                folder.resolve("commands.jsonl"),
                IntStream.range(first, first + count)
                        .mapToObj(i -> "{\"op\":\"register_denom\",\"denom\":\"denom" + i + "\",\"decimals\":6}")
                        .toList());
        return Cli.command(
                List.of(QUICK_START, hostsOption()),
                "send",
                "--key=" + cluster.operatorKey,
                "--connect=" + addresses,
                "--timeout=120s",
                file.toString());
    }

    private static void assertAllAccepted(List<String> send, int count) throws Exception {
        assertThat(Cli.output(new ProcessBuilder(send)).lines())
                .filteredOn(line -> line.contains("\"ok\":true"))
                .hasSize(count);
    }

    private static int awaitLeader(ServedCluster cluster) throws InterruptedException {
        int leader;
        while ((leader = cluster.leader()) < 0) {
            Thread.sleep(20);
        }
        return leader;
    }

    private static void awaitCommands(ServedCluster cluster, int member, int least) throws InterruptedException {
        cluster.awaitReady(member);
        while (!cluster.hasCaughtUp(member) || cluster.metric(member, "commands_total") < least) {
            Thread.sleep(20);
        }
    }

    /** The resolver's thread starts for the first lookup. */
    private static void awaitLookup(Process client) throws IOException, InterruptedException {
        assumeTrue(OS.LINUX.isCurrentOs(), "only Linux lists a process's threads");
        String hasResolver = "grep -qs uncross-resolve /proc/" + client.pid() + "/task/*/comm";
        while (client.isAlive()
                && new ProcessBuilder("sh", "-c", hasResolver).start().waitFor() != 0) {
            Thread.sleep(20);
        }
    }

    /** With it a JVM asks no name server. */
    private String hostsOption() {
        return "-Djdk.net.hosts.file=" + folder.resolve("hosts");
    }

    private void writeHosts(String lines) throws IOException {
        Files.move(Files.writeString(folder.resolve("hosts.new"), lines + "\n"), folder.resolve("hosts"), ATOMIC_MOVE);
    }
}
