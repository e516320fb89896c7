package io.uncross.gateway.cluster;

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
import io.uncross.engine.pipeline.LocalCounters;
import java.net.InetSocketAddress;
import java.util.function.Predicate;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;

/**
 * Keeps all but members from the cluster's and the archive's ports. Aeron has no check on its consensus and log
 * channels, so the driver drops a stranger's datagrams. A session also needs a password: see {@link ClusterAuthentication}.
 */
final class PeerFilter {

    private final Predicate<InetSocketAddress> isPeer;
    private final AtomicCounter dropped = LocalCounters.startingAt(0);

    PeerFilter(Predicate<InetSocketAddress> isPeer) {

        this.isPeer = isPeer;
    }

    MediaDriver.Context install(MediaDriver.Context driver) {
        return driver.receiveChannelEndpointSupplier(FilteredReceiveEndpoint::new)
                .sendChannelEndpointSupplier(FilteredSendEndpoint::new);
    }

    /** How many datagrams of strangers there have been. */
    long dropped() {
        return dropped.get();
    }

    /** Returns whether to let a datagram pass, and counts it if not. */
    private boolean admit(InetSocketAddress source) {
        boolean known = isPeer.test(source);
        if (!known) {
            dropped.increment();
        }
        return known;
    }

    private final class FilteredReceiveEndpoint extends ReceiveChannelEndpoint {
        FilteredReceiveEndpoint(
                UdpChannel channel, DataPacketDispatcher to, AtomicCounter status, MediaDriver.Context driver) {
            super(channel, to, status, driver);
        }

        @Override
        public int onDataPacket(
                DataHeaderFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source, int transport) {
            return admit(source) ? super.onDataPacket(frame, buffer, length, source, transport) : 0;
        }

        @Override
        public void onSetupMessage(
                SetupFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source, int transport) {
            if (admit(source)) {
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
            if (admit(source)) {
                super.onRttMeasurement(frame, buffer, length, source, transport);
            }
        }
    }

    private final class FilteredSendEndpoint extends SendChannelEndpoint {
        FilteredSendEndpoint(UdpChannel channel, AtomicCounter status, MediaDriver.Context driver) {
            super(channel, status, driver);
        }

        @Override
        public void onStatusMessage(
                StatusMessageFlyweight frame,
                UnsafeBuffer buffer,
                int length,
                InetSocketAddress source,
                DriverConductorProxy conductor) {
            if (admit(source)) {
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
            if (admit(source)) {
                super.onError(frame, buffer, length, source, conductor);
            }
        }

        @Override
        public void onNakMessage(NakFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source) {
            if (admit(source)) {
                super.onNakMessage(frame, buffer, length, source);
            }
        }

        @Override
        public void onRttMeasurement(
                RttMeasurementFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source) {
            if (admit(source)) {
                super.onRttMeasurement(frame, buffer, length, source);
            }
        }
    }
}
