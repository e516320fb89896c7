package io.uncross.gateway.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.archive.Archive;
import io.aeron.archive.client.ArchiveException;
import io.aeron.cluster.AppVersionValidator;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.cluster.service.ClusteredServiceContainer;
import io.aeron.driver.MediaDriver;
import io.uncross.engine.Engine;
import io.uncross.gateway.limits.GatewayLimits;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.DriverDirectory;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.agrona.CloseHelper;

/** Starts and stops Aeron Cluster for a member: a driver, an archive, a consensus module and a service, a thread each. */
public final class ClusterLauncher implements AutoCloseable {

    private static final long CLOSING_SECONDS = 10;

    private final ClusterErrorHandler errors = new ClusterErrorHandler();
    private final Deque<AutoCloseable> components = new ArrayDeque<>();
    private final PeerFilter peerFilter;
    private final LogVersion version;
    private final DriverDirectory driverDirectory;
    private final ClusterContexts contexts;
    private final ConsensusMonitor monitor;
    private final ConsensusModule consensus;

    /**
     * Starts in a directory that no other process is using, as the log of a new exchange.
     *
     * @param otherPeers who may send to its ports, beside the members
     * @throws UncrossException if it cannot
     */
    public ClusterLauncher(
            Path directory,
            MemberSettings settings,
            ClusteredService service,
            Predicate<InetSocketAddress> otherPeers) {
        this(
                directory,
                settings,
                LogOptions.forSessions(GatewayLimits.DEFAULT_SESSIONS),
                LogVersion.ofThisRelease(Engine.RULES_VERSION),
                0,
                service,
                otherPeers);
    }

    /** Starts for a member whose journal holds so many commands. */
    ClusterLauncher(
            Path directory,
            MemberSettings settings,
            LogOptions options,
            LogVersion version,
            long journaled,
            ClusteredService service,
            Predicate<InetSocketAddress> otherPeers) {

        this.version = version;

        peerFilter = new PeerFilter(source -> settings.members().includes(source) || otherPeers.test(source));
        try {
            MemberFiles files = new MemberFiles(directory);
            files.requireNotDiverged();
            driverDirectory = own(new DriverDirectory());
            contexts = new ClusterContexts(
                    settings, options, version, driverDirectory.aeronDirectory(), errors, peerFilter);
            own(MediaDriver.launch(contexts.driver()));
            own(launchArchive(files.archive().toFile()));
            File state = Files.createDirectories(files.consensus()).toFile();
            MemberFiles.force(directory);
            new LogSeeder(files, settings.members(), contexts, journaled).seedIfNeeded();
            ConsensusModule.Context context = contexts.consensus(state);
            monitor = new ConsensusMonitor(context, settings.members(), files, errors);
            consensus = ConsensusModule.launch(context.appVersionValidator(new LeaderValidator())
                    .clusterTimeConsumerSupplier(same -> time -> monitor.afterDutyCycle()));
            // The module closes first, so that it does not take the loss of its service for a failure.
            try {
                own(ClusteredServiceContainer.launch(contexts.service(state, service)));
            } finally {
                own(consensus);
            }
        } catch (IOException | RuntimeException e) {
            close();
            OutOfMemory.exitIfCauseOf(e);
            if (e instanceof UncrossException named) {
                throw named;
            }
            throw UncrossException.failed(
                    "cannot start the cluster's log in " + directory + ": " + ClusterErrorHandler.describe(e));
        }
    }

    /** Throws an {@link UncrossException} if a part has stopped for good. */
    public void throwIfFailed() {
        errors.throwIfFailed();
    }

    /** After a failure one part may wait for ever for another, so this does not wait long for them. */
    @Override
    public void close() {
        errors.onClosing();
        CompletableFuture.delayedExecutor(1, SECONDS, Runnable::run).execute(errors::interruptWaits);
        CompletableFuture.runAsync(
                        () -> CloseHelper.quietCloseAll(components),
                        task -> errors.newThread(task).start())
                .whenComplete((closed, failure) -> OutOfMemory.exitIfCauseOf(failure))
                .completeOnTimeout(null, CLOSING_SECONDS, SECONDS)
                .join();
    }

    /** How many datagrams from strangers were dropped. */
    long droppedDatagrams() {
        return peerFilter.dropped();
    }

    ConsensusModule.Context consensus() {
        return consensus.context();
    }

    ClusterErrorHandler errors() {
        return errors;
    }

    DriverDirectory driverDirectory() {
        return driverDirectory;
    }

    ClusterContexts contexts() {
        return contexts;
    }

    ConsensusMonitor monitor() {
        return monitor;
    }

    private <T extends AutoCloseable> T own(T component) {
        components.push(component);
        return component;
    }

    private Archive launchArchive(File directory) {
        try {
            return Archive.launch(contexts.archive(directory));
        } catch (ArchiveException e) {
            if (!TornFrameRepair.erase(e)) {
                throw e;
            }
            return Archive.launch(contexts.archive(directory));
        }
    }

    /** Aeron asks it about each leader before following that one, and about each term and snapshot that it reads. */
    private final class LeaderValidator extends AppVersionValidator {
        @Override
        public boolean isVersionCompatible(int own, int other) {
            try {
                version.requireSameFirstRules(LogVersion.of(other));
            } catch (UncrossException e) {
                errors.fail(e);
                return false;
            }
            monitor.beforeFollowing();
            return true;
        }
    }
}
