package io.uncross.gateway.cluster;

import static io.aeron.CommonContext.IPC_CHANNEL;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.aeron.Aeron;
import io.aeron.RethrowingErrorHandler;
import io.aeron.archive.Archive;
import io.aeron.archive.ArchiveThreadingMode;
import io.aeron.archive.client.AeronArchive;
import io.aeron.archive.client.ArchiveException;
import io.aeron.cluster.AppVersionValidator;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.client.AeronCluster;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.cluster.service.ClusteredServiceContainer;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.security.AuthorisationService;
import io.uncross.engine.Engine;
import io.uncross.engine.pipeline.Durability;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.DriverDirectory;
import io.uncross.transport.Transport;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.agrona.CloseHelper;
import org.agrona.concurrent.NoOpLock;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.agrona.concurrent.status.AtomicCounter;

/** Starts and stops Aeron Cluster for a member: a driver, an archive, a consensus module and a service, a thread each. */
public final class ClusterLauncher implements AutoCloseable {
    /** A message may take an eighth of a term, and the longest command has to fit. */
    private static final int LOG_TERM_LENGTH = 4 << 20;

    private static final String SMALL_TERMS = "term-length=64k";
    private static final int SEGMENT_LENGTH = 64 << 20;
    private static final long CLOSING_SECONDS = 10;
    private static final int ERROR_COUNTER_TYPE = 1001;

    /** A lost leader's session stays until a later one has led for 10 s, so quick failovers pile them up. */
    private static final int MAX_SESSIONS = 1000;

    /** The parts share a process, so none can outlive another, and a pause of them all must not end them. */
    private static final long NEVER_DAYS = 3650;

    private final ClusterErrorHandler errors = new ClusterErrorHandler();
    private final PeerFilter peerFilter;
    private final ClusterAuthentication authentication;

    private final MemberSettings settings;
    private final LogVersion version;
    private final Deque<AutoCloseable> components = new ArrayDeque<>();
    private final String driverDirectory;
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
        this(directory, settings, LogVersion.ofThisRelease(Engine.RULES_VERSION), service, otherPeers);
    }

    ClusterLauncher(
            Path directory,
            MemberSettings settings,
            LogVersion version,
            ClusteredService service,
            Predicate<InetSocketAddress> otherPeers) {
        this.settings = settings;
        this.version = version;
        authentication = new ClusterAuthentication(settings.password());
        peerFilter = new PeerFilter(source -> settings.members().includes(source) || otherPeers.test(source));
        try {
            driverDirectory = own(new DriverDirectory()).aeronDirectory();
            own(MediaDriver.launch(driverContext()));
            own(launchArchive(directory.resolve("archive").toFile()));
            File state = Files.createDirectories(directory.resolve("consensus")).toFile();
            try (FileChannel names = FileChannel.open(directory)) {
                names.force(true);
            }
            consensus = ConsensusModule.launch(consensusContext(state));
            // The module closes first, so that it does not take the loss of its service for a failure.
            try {
                own(ClusteredServiceContainer.launch(serviceContext(state, service)));
            } finally {
                own(consensus);
            }
        } catch (IOException | RuntimeException e) {
            close();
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
        CompletableFuture.runAsync(
                        () -> CloseHelper.quietCloseAll(components),
                        task -> errors.newThread(task).start())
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

    /** A client of the driver, for one thread, which has to run its conductor. */
    Aeron connect() {
        return Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(driverDirectory)
                .useConductorAgentInvoker(true)
                .clientLock(NoOpLock.INSTANCE)
                .awaitingIdleStrategy(YieldingIdleStrategy.INSTANCE)
                .driverTimeoutMs(DAYS.toMillis(NEVER_DAYS))
                .subscriberErrorHandler(RethrowingErrorHandler.INSTANCE)
                .errorHandler(errors));
    }

    /** For a session with this member's own consensus module, through shared memory. */
    AeronCluster.Context localSession(Aeron aeron) {
        return new AeronCluster.Context()
                .aeron(aeron)
                .ingressChannel(IPC_CHANNEL)
                .egressChannel(IPC_CHANNEL + "?" + SMALL_TERMS)
                .credentialsSupplier(authentication.ownPassword())
                .errorHandler(errors);
    }

    private <T extends AutoCloseable> T own(T component) {
        components.push(component);
        return component;
    }

    private MediaDriver.Context driverContext() throws IOException {
        PortPool ports = new PortPool(settings.members().address());
        MediaDriver.Context driver = new MediaDriver.Context()
                .aeronDirectoryName(driverDirectory)
                .threadingMode(ThreadingMode.SHARED)
                .sharedThreadFactory(errors::newThread)
                .sharedIdleStrategy(settings.idle().get())
                .senderPortManager(ports)
                .receiverPortManager(ports)
                .termBufferSparseFile(true)
                .publicationTermBufferLength(Transport.TERM_LENGTH)
                .ipcTermBufferLength(LOG_TERM_LENGTH)
                .ipcMtuLength(Transport.LOOPBACK_MTU)
                .socketRcvbufLength(Transport.largestSocketBuffer())
                .timerIntervalNs(MILLISECONDS.toNanos(100))
                .statusMessageTimeoutNs(MILLISECONDS.toNanos(50))
                .publicationLingerTimeoutNs(MILLISECONDS.toNanos(500))
                .clientLivenessTimeoutNs(DAYS.toNanos(NEVER_DAYS))
                .publicationUnblockTimeoutNs(DAYS.toNanos(NEVER_DAYS + 1))
                .errorHandler(errors);
        if (settings.members().areAllOnLoopback()) {
            driver.mtuLength(Transport.LOOPBACK_MTU);
        }
        return peerFilter.install(driver);
    }

    private Archive launchArchive(File directory) {
        try {
            return Archive.launch(archiveContext(directory));
        } catch (ArchiveException e) {
            if (!TornFrameRepair.erase(e)) {
                throw e;
            }
            return Archive.launch(archiveContext(directory));
        }
    }

    private Archive.Context archiveContext(File directory) {
        MemberAddresses members = settings.members();
        Aeron aeron = connect();
        return new Archive.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors::onArchiveError)
                .archiveDir(directory)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newThread)
                .segmentFileLength(SEGMENT_LENGTH)
                .fileSyncLevel(syncLevel())
                .catalogFileSyncLevel(syncLevel())
                .recordChecksum(new LogChecksum())
                .replayChecksum(new LogChecksum())
                .threadingMode(ArchiveThreadingMode.SHARED)
                .idleStrategySupplier(settings.idle())
                .controlChannel(
                        "aeron:udp?endpoint=" + members.address(members.self(), MemberAddresses.MemberPort.ARCHIVE))
                .replicationChannel(anyPort())
                .archiveClientContext(new AeronArchive.Context()
                        .controlResponseChannel(anyPort())
                        .credentialsSupplier(authentication.peerPassword()))
                .authenticatorSupplier(authentication::newAuthenticator)
                .authorisationServiceSupplier(ClusterAuthentication::archiveAuthorisation);
    }

    private ConsensusModule.Context consensusContext(File directory) {
        Aeron aeron = connect();
        return new ConsensusModule.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors)
                .terminationHook(() -> {}) // The error handler hears of it too, with the cause.
                .clusterDir(directory)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newThread)
                .fileSyncLevel(syncLevel())
                .appVersion(version.appVersion())
                .appVersionValidator(new FirstRulesValidator())
                .clusterMembers(settings.members().forAeron())
                .clusterMemberId(settings.members().self())
                .idleStrategySupplier(settings.idle())
                .archiveContext(localArchive())
                .logChannel("aeron:udp?term-length=" + LOG_TERM_LENGTH)
                .ingressChannel("aeron:udp?" + SMALL_TERMS)
                .isIpcIngressAllowed(true)
                .maxConcurrentSessions(MAX_SESSIONS)
                .replicationChannel(anyPort())
                .authenticatorSupplier(authentication::newAuthenticator)
                .authorisationServiceSupplier(() -> AuthorisationService.DENY_ALL)
                .leaderHeartbeatIntervalNs(MILLISECONDS.toNanos(100))
                .leaderHeartbeatTimeoutNs(SECONDS.toNanos(1))
                .electionStatusIntervalNs(MILLISECONDS.toNanos(50))
                .electionTimeoutNs(MILLISECONDS.toNanos(500))
                .startupCanvassTimeoutNs(SECONDS.toNanos(2));
    }

    private ClusteredServiceContainer.Context serviceContext(File directory, ClusteredService service) {
        Aeron aeron = connect();
        return new ClusteredServiceContainer.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors)
                .terminationHook(() -> {})
                .clusterDir(directory)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newThread)
                .idleStrategySupplier(settings.idle())
                .archiveContext(localArchive())
                .appVersion(version.appVersion())
                .appVersionValidator(new AnyVersion())
                .clusteredService(service);
    }

    private AeronArchive.Context localArchive() {
        return new AeronArchive.Context()
                .controlRequestChannel(AeronArchive.Configuration.localControlChannel())
                .controlRequestStreamId(AeronArchive.Configuration.localControlStreamId())
                .controlResponseChannel(AeronArchive.Configuration.localControlChannel())
                .controlResponseStreamId(AeronArchive.Configuration.controlResponseStreamId())
                .credentialsSupplier(authentication.ownPassword());
    }

    private String anyPort() {
        return "aeron:udp?endpoint=" + settings.members().address().withPort(0);
    }

    private int syncLevel() {
        return settings.durability() == Durability.SYNC ? 1 : 0;
    }

    private static AtomicCounter errorCounter(Aeron aeron) {
        return aeron.addCounter(ERROR_COUNTER_TYPE, "errors");
    }

    /**
     * Mark files go beside the driver's buffers. In the data directory those of a killed process would bar a start for
     * 10 s, and on a full disk their error logs would crash the thread that reports it.
     */
    private File markFileDirectory() {
        return Path.of(driverDirectory).resolveSibling("marks").toFile();
    }

    /** The service judges the versions in the log itself, so that it is sure to drop all that follows a wrong one. */
    private static final class AnyVersion extends AppVersionValidator {
        @Override
        public boolean isVersionCompatible(int own, int other) {
            return true;
        }
    }

    /** Aeron asks it about each leader before following that one, and about each term and snapshot that it reads. */
    private final class FirstRulesValidator extends AppVersionValidator {
        @Override
        public boolean isVersionCompatible(int own, int other) {
            try {
                version.requireSameFirstRules(LogVersion.of(other));
                return true;
            } catch (UncrossException e) {
                errors.fail(e);
                return false;
            }
        }
    }
}
