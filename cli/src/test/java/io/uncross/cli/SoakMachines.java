package io.uncross.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.transport.Address;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The machines of the soak's members: their clocks, disks and network. Each method that harms one returns what mends it.
 * Only inside partition.sh do they have disks and a network of their own, and clocks only where libfaketime is installed.
 */
final class SoakMachines implements AutoCloseable {
    private static final boolean IN_NAMESPACES = System.getenv("UNCROSS_TEST_NAMESPACES") != null;
    private static final String DISK_SIZE = "4g";
    private static final long LEFT_ON_A_FULL_DISK = 256 * 1024;

    private final Path folder;
    private final Optional<Path> fakeTime = findFakeTime();
    private final List<Path> disks = new ArrayList<>();
    private int tables;

    SoakMachines(Path folder) {
        this.folder = folder;
    }

    boolean areIsolated() {
        return IN_NAMESPACES;
    }

    boolean haveOwnClocks() {
        return fakeTime.isPresent();
    }

    /** On loopback it prefers IPv6, which no other test of a whole cluster uses. */
    String addresses() throws SocketException {
        InetAddress ipv6 = Address.parse("[::1]:0").host();
        if (IN_NAMESPACES) {
            return "10.0.0.1:7410,10.0.0.2:7410,10.0.0.3:7410";
        }
        return MemberAddresses.onHost(
                NetworkInterface.getByInetAddress(ipv6) == null ? InetAddress.getLoopbackAddress() : ipv6,
                ServedCluster.MEMBERS);
    }

    void prepare(int member, Path directory) throws IOException {
        setClock(member, 0);
        if (IN_NAMESPACES) {
            run(
                    "mount",
                    "-t",
                    "tmpfs",
                    "-o",
                    "size=" + DISK_SIZE,
                    "tmpfs",
                    Files.createDirectory(directory).toString());
            disks.add(directory);
        }
    }

    /** What comes before a member's command line. */
    List<String> wrapper(int member) {
        List<String> wrapper =
                new ArrayList<>(IN_NAMESPACES ? List.of("ip", "netns", "exec", "member-" + member) : List.of());
        fakeTime.ifPresent(library -> wrapper.addAll(List.of(
                "env",
                "LD_PRELOAD=" + library,
                "FAKETIME_TIMESTAMP_FILE=" + clock(member),
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0",
                "FAKETIME_DISABLE_SHM=1",
                "NO_FAKE_STAT=1")));
        return wrapper;
    }

    Runnable stepClock(int member, long seconds) {
        setClock(member, seconds);
        return () -> setClock(member, 0);
    }

    Runnable fillDisk(int member) {
        File disk = disks.get(member).toFile();
        // A size below what is in use is refused, and the member goes on writing.
        for (long left = LEFT_ON_A_FULL_DISK;
                !resize(disk, "" + (disk.getTotalSpace() - disk.getFreeSpace() + left));
                left *= 2) {
            assertThat(left).as("what %s cannot be shrunk to", disk).isLessThan(disk.getTotalSpace());
        }
        return () -> assertThat(resize(disk, DISK_SIZE)).isTrue();
    }

    /** Drops the UDP datagrams that come into a member's machine, or leave it, and match an expression of nft. */
    Runnable drop(int member, String incoming, String outgoing) {
        String table = "fault" + ++tables;
        String namespace = "member-" + member;
        run(
                "ip",
                "netns",
                "exec",
                namespace,
                "nft",
                "add table ip " + table + chain(table, "input", incoming) + chain(table, "postrouting", outgoing));
        return () -> run("ip", "netns", "exec", namespace, "nft", "delete table ip " + table);
    }

    Runnable pause(Process process) {
        signal(process, "STOP");
        return () -> signal(process, "CONT");
    }

    /** Keeps a copy of each disk, which would go with the namespaces. */
    void saveDisks() {
        disks.forEach(disk -> run("cp", "-a", "--sparse=always", disk.toString(), disk + "-saved"));
    }

    @Override
    public void close() {
        disks.forEach(disk -> run("umount", "--lazy", disk.toString()));
    }

    private static String chain(String table, String hook, String match) {
        return match == null
                ? ""
                : "; add chain ip " + table + " " + hook + " { type filter hook " + hook + " priority 0; }"
                        + "; add rule ip " + table + " " + hook + " meta l4proto udp " + match + " drop";
    }

    /** A member may have exited by itself meanwhile. */
    private static void signal(Process process, String name) {
        if (process.isAlive() && !succeeds("sh", "-c", "kill -" + name + " " + process.pid())) {
            process.onExit().orTimeout(1, MINUTES).join();
        }
    }

    private static boolean resize(File disk, String size) {
        return succeeds("mount", "-o", "remount,size=" + size, disk.toString());
    }

    private void setClock(int member, long seconds) {
        try {
            Files.move(
                    Files.writeString(folder.resolve("clock.new"), (seconds < 0 ? "" : "+") + seconds + "\n"),
                    clock(member),
                    ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path clock(int member) {
        return folder.resolve("clock-" + member);
    }

    private static void run(String... command) {
        assertThat(succeeds(command)).as(String.join(" ", command)).isTrue();
    }

    private static boolean succeeds(String... command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            System.out.print(new String(process.getInputStream().readAllBytes(), UTF_8));
            return process.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Optional<Path> findFakeTime() {
        return Stream.of("/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/lib64")
                .map(libraries -> Path.of(libraries, "faketime", "libfaketimeMT.so.1"))
                .filter(Files::exists)
                .findFirst();
    }
}
