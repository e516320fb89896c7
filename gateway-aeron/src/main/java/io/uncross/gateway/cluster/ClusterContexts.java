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
import io.aeron.cluster.AppVersionValidator;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.client.AeronCluster;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.cluster.service.ClusteredServiceContainer;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.security.AuthorisationService;
import io.uncross.engine.pipeline.Durability;
import io.uncross.transport.RouteMtu;
import io.uncross.transport.Transport;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.agrona.concurrent.NoOpLock;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.agrona.concurrent.status.AtomicCounter;

/** The settings of each part of Aeron that a member runs. */
final class ClusterContexts {
    private static final String SMALL_TERMS = "term-length=64k";

    /** A recording keeps its MTU, and other members may copy it. */
    static final String SNAPSHOT_CHANNEL = IPC_CHANNEL + "?" + SMALL_TERMS + "|mtu=" + RouteMtu.NETWORK;

    private static final int ERROR_COUNTER_TYPE = 1001;

    /** A lost leader's session stays until a later one has led for 10 s, so quick failovers pile them up. */
    private static final int MAX_SESSIONS = 1000;

    /** The parts share a process, so none can outlive another, and a pause of them all must not end them. */
    private static final long NEVER_DAYS = 3650;

    private final MemberSettings settings;
    private final LogOptions options;
    private final LogVersion version;
    private final String driverDirectory;
    private final ClusterErrorHandler errors;
    private final PeerFilter peerFilter;
    private final ClusterAuthentication authentication;
    private final MonotonicClock clock = new MonotonicClock();

    ClusterContexts(
            MemberSettings settings,
            LogOptions options,
            LogVersion version,
            String driverDirectory,
            ClusterErrorHandler errors,
            PeerFilter peerFilter) {
        this.settings = settings;
        this.options = options;
        this.version = version;
        this.driverDirectory = driverDirectory;
        this.errors = errors;
        this.peerFilter = peerFilter;
        authentication = new ClusterAuthentication(settings.password());
    }

    /** A client of the driver, for one thread, which has to run its conductor. */
    Aeron connect() {
        return Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(driverDirectory)
                .useConductorAgentInvoker(true)
                .epochClock(clock)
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

    MediaDriver.Context driver() throws IOException {
        PortPool ports = new PortPool(settings.members().address());
        MediaDriver.Context driver = new MediaDriver.Context()
                .aeronDirectoryName(driverDirectory)
                .threadingMode(ThreadingMode.SHARED)
                .epochClock(clock)
                .sharedThreadFactory(errors::newThread)
                .sharedIdleStrategy(settings.idle().get())
                .senderPortManager(ports)
                .receiverPortManager(ports)
                .termBufferSparseFile(false)
                .publicationTermBufferLength(Transport.TERM_LENGTH)
                .ipcTermBufferLength(options.termLength())
                .ipcMtuLength(Transport.LOOPBACK_MTU)
                .socketRcvbufLength(Transport.largestSocketBuffer())
                .timerIntervalNs(MILLISECONDS.toNanos(100))
                .statusMessageTimeoutNs(MILLISECONDS.toNanos(50))
                .publicationLingerTimeoutNs(MILLISECONDS.toNanos(500))
                .clientLivenessTimeoutNs(DAYS.toNanos(NEVER_DAYS))
                .publicationUnblockTimeoutNs(DAYS.toNanos(NEVER_DAYS + 1))
                .errorHandler(errors);
        MemberNetwork.configure(driver, settings.members());
        options.driverSetup().accept(peerFilter.install(driver));
        return driver;
    }

    Archive.Context archive(File directory) {
        MemberAddresses members = settings.members();
        Aeron aeron = connect();
        return new Archive.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors::onArchiveError)
                .archiveDir(directory)
                .epochClock(clock)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newThread)
                .segmentFileLength(options.segmentLength())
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

    ConsensusModule.Context consensus(File directory) {
        Aeron aeron = connect();
        return new ConsensusModule.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors)
                .terminationHook(() -> {}) // The error handler hears of it too, with the cause.
                .snapshotChannel(SNAPSHOT_CHANNEL)
                .clusterDir(directory)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newWaitingThread)
                .fileSyncLevel(syncLevel())
                .clusterClock(clock)
                .epochClock(clock)
                .appVersion(version.appVersion())
                .clusterMembers(settings.members().forAeron())
                .clusterMemberId(settings.members().self())
                .idleStrategySupplier(settings.idle())
                .archiveContext(localArchive())
                .logChannel("aeron:udp?term-length=" + options.termLength())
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

    ClusteredServiceContainer.Context service(File directory, ClusteredService service) {
        Aeron aeron = connect();
        return new ClusteredServiceContainer.Context()
                .aeron(aeron)
                .ownsAeronClient(true)
                .errorCounter(errorCounter(aeron))
                .errorHandler(errors)
                .terminationHook(() -> {})
                .clusterDir(directory)
                .markFileDir(markFileDirectory())
                .threadFactory(errors::newWaitingThread)
                .idleStrategySupplier(settings.idle())
                .archiveContext(localArchive())
                .appVersion(version.appVersion())
                .appVersionValidator(new AnyVersion())
                .epochClock(clock)
                .snapshotChannel(SNAPSHOT_CHANNEL)
                .clusteredService(service);
    }

    AeronArchive.Context localArchive() {
        return new AeronArchive.Context()
                .controlRequestChannel(AeronArchive.Configuration.localControlChannel())
                .controlRequestStreamId(AeronArchive.Configuration.localControlStreamId())
                .controlResponseChannel(AeronArchive.Configuration.localControlChannel())
                .controlResponseStreamId(AeronArchive.Configuration.controlResponseStreamId())
                .credentialsSupplier(authentication.ownPassword());
    }

    /** For reading another member's archive. */
    AeronArchive.Context peerArchive(int member) {
        return new AeronArchive.Context()
                .controlRequestChannel("aeron:udp?endpoint="
                        + settings.members().endpoint(member, MemberAddresses.MemberPort.ARCHIVE) + "|" + SMALL_TERMS)
                .controlResponseChannel(anyPort() + "|" + SMALL_TERMS)
                .credentialsSupplier(authentication.peerPassword());
    }

    String anyPort() {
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
}
