package io.uncross.gateway.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aeron.archive.codecs.ArchiveIdRequestDecoder;
import io.aeron.archive.codecs.CloseSessionRequestDecoder;
import io.aeron.archive.codecs.KeepAliveRequestDecoder;
import io.aeron.archive.codecs.ListRecordingRequestDecoder;
import io.aeron.archive.codecs.RecordingPositionRequestDecoder;
import io.aeron.archive.codecs.ReplayRequestDecoder;
import io.aeron.archive.codecs.StopReplayRequestDecoder;
import io.aeron.driver.DataPacketDispatcher;
import io.aeron.driver.DriverConductorProxy;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.driver.media.SendChannelEndpoint;
import io.aeron.driver.media.UdpChannel;
import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.ErrorFlyweight;
import io.aeron.protocol.NakFlyweight;
import io.aeron.protocol.RttMeasurementFlyweight;
import io.aeron.protocol.SetupFlyweight;
import io.aeron.protocol.StatusMessageFlyweight;
import io.aeron.security.Authenticator;
import io.aeron.security.AuthorisationService;
import io.aeron.security.CredentialsSupplier;
import io.aeron.security.SimpleAuthenticator;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;

/**
 * Keeps all but members from the cluster's and the archive's ports. Aeron has no check on its consensus and log
 * channels, so the driver drops a stranger's datagrams. Behind that, a session needs a password.
 */
final class PeerFilter {
    private static final byte[] SELF = "self".getBytes(US_ASCII);
    private static final byte[] PEER = "peer".getBytes(US_ASCII);

    /** What it takes to copy the log. Only a member itself may record, truncate or delete in its archive. */
    private static final Set<Integer> READING = Set.of(
            ArchiveIdRequestDecoder.TEMPLATE_ID,
            ListRecordingRequestDecoder.TEMPLATE_ID,
            RecordingPositionRequestDecoder.TEMPLATE_ID,
            ReplayRequestDecoder.TEMPLATE_ID,
            StopReplayRequestDecoder.TEMPLATE_ID,
            KeepAliveRequestDecoder.TEMPLATE_ID,
            CloseSessionRequestDecoder.TEMPLATE_ID);

    /** Never leaves this process. */
    final CredentialsSupplier ownPassword = PasswordCredentials.random();

    final CredentialsSupplier peerPassword;
    private final Predicate<InetSocketAddress> admitted;
    private final AtomicLong dropped = new AtomicLong();

    PeerFilter(CredentialsSupplier peerPassword, Predicate<InetSocketAddress> admitted) {
        this.peerPassword = peerPassword;
        this.admitted = admitted;
    }

    MediaDriver.Context guard(MediaDriver.Context driver) {
        return driver.receiveChannelEndpointSupplier(Receiver::new).sendChannelEndpointSupplier(Sender::new);
    }

    Authenticator newAuthenticator() {
        return new SimpleAuthenticator.Builder()
                .principal(SELF, ownPassword.encodedCredentials())
                .principal(PEER, peerPassword.encodedCredentials())
                .newInstance();
    }

    static AuthorisationService archiveRights() {
        return (protocol, action, type, principal) ->
                Arrays.equals(principal, SELF) || (Arrays.equals(principal, PEER) && READING.contains(action));
    }

    /** How many datagrams of strangers there have been. */
    long dropped() {
        return dropped.get();
    }

    private boolean admits(InetSocketAddress source) {
        boolean known = admitted.test(source);
        if (!known) {
            dropped.incrementAndGet();
        }
        return known;
    }

    private final class Receiver extends ReceiveChannelEndpoint {
        Receiver(UdpChannel channel, DataPacketDispatcher to, AtomicCounter status, MediaDriver.Context driver) {
            super(channel, to, status, driver);
        }

        @Override
        public int onDataPacket(
                DataHeaderFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source, int transport) {
            return admits(source) ? super.onDataPacket(frame, buffer, length, source, transport) : 0;
        }

        @Override
        public void onSetupMessage(
                SetupFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source, int transport) {
            if (admits(source)) {
                super.onSetupMessage(frame, buffer, length, source, transport);
            }
        }

        @Override
        public void onRttMeasurement(
                RttMeasurementFlyweight frame,
                UnsafeBuffer buffer,
                int length,
                InetSocketAddress source,
                int transport) {
            if (admits(source)) {
                super.onRttMeasurement(frame, buffer, length, source, transport);
            }
        }
    }

    private final class Sender extends SendChannelEndpoint {
        Sender(UdpChannel channel, AtomicCounter status, MediaDriver.Context driver) {
            super(channel, status, driver);
        }

        @Override
        public void onStatusMessage(
                StatusMessageFlyweight frame,
                UnsafeBuffer buffer,
                int length,
                InetSocketAddress source,
                DriverConductorProxy conductor) {
            if (admits(source)) {
                super.onStatusMessage(frame, buffer, length, source, conductor);
            }
        }

        @Override
        public void onError(
                ErrorFlyweight frame,
                UnsafeBuffer buffer,
                int length,
                InetSocketAddress source,
                DriverConductorProxy conductor) {
            if (admits(source)) {
                super.onError(frame, buffer, length, source, conductor);
            }
        }

        @Override
        public void onNakMessage(NakFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source) {
            if (admits(source)) {
                super.onNakMessage(frame, buffer, length, source);
            }
        }

        @Override
        public void onRttMeasurement(
                RttMeasurementFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source) {
            if (admits(source)) {
                super.onRttMeasurement(frame, buffer, length, source);
            }
        }
    }
}
