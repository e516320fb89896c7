package io.uncross.perf.latency;

import io.uncross.engine.pipeline.Durability;
import io.uncross.gateway.cluster.MemberAddresses;
import io.uncross.gateway.cluster.MemberSettings;
import io.uncross.perf.harness.ChildProcess;
import io.uncross.perf.harness.JvmLauncher;
import io.uncross.perf.harness.TempWorkspace;
import io.uncross.protocol.session.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.agrona.IoUtil;

/** Three members on loopback, each in a process of its own. Their logs are large, and go when they stop. */
final class LocalCluster implements AutoCloseable {
    private static final int MEMBERS = 3;

    final TargetExchange target;

    /** Those of the first member. */
    final MemberSettings settings;

    private final Path directory;
    private final List<ChildProcess> members = new ArrayList<>();

    /** The command is {@code serve}, or another that takes the same options. */
    LocalCluster(
            JvmLauncher launcher,
            TempWorkspace workspace,
            LatencySuite.LatencySettings run,
            Durability durability,
            String... command)
            throws IOException {
        directory = Files.createDirectories(workspace.newPath("cluster"));
        target = new TargetExchange(MemberAddresses.onLoopback(MEMBERS), directory.resolve("operator.key"));
        SigningKey key = SigningKey.generate();
        key.write(target.operatorKey());
        settings = new MemberSettings(
                new MemberAddresses(target.address(), 0), key.publicKey(), null, durability, run::idle);
        for (int member = 0; member < MEMBERS; member++) {
            List<String> arguments = new ArrayList<>(List.of(command));
            arguments.add("--data=" + directory.resolve("member-" + member));
            arguments.add("--cluster=" + target.address());
            arguments.add("--member=" + member);
            arguments.add("--operator-key=" + SigningKey.publicFile(target.operatorKey()));
            arguments.add("--durability=" + durability.name().toLowerCase(Locale.ROOT));
            arguments.add("--idle=" + run.idleName());
            members.add(workspace.start("member " + member, launcher.node(List.of(), arguments)));
        }
        for (ChildProcess member : members) {
            member.awaitLine("ready");
        }
    }

    @Override
    public void close() {
        members.parallelStream().forEach(ChildProcess::close);
        IoUtil.delete(directory.toFile(), true);
    }
}
