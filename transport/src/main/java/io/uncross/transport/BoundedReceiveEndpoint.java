package io.uncross.transport;

import io.aeron.driver.DataPacketDispatcher;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.driver.media.UdpChannel;
import io.aeron.driver.status.SystemCounterDescriptor;
import io.aeron.protocol.SetupFlyweight;
import java.net.InetSocketAddress;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;

/**
 * Aeron lets a sender choose how much memory its receiver maps, up to 3 GiB, and maps it for any datagram that asks. This
 * drops the setup frame of one that asks for too much, or that comes when there is no room.
 */
final class BoundedReceiveEndpoint extends ReceiveChannelEndpoint {
    private static final int MIN_MTU = 512;

    private final AtomicCounter invalid;
    private final BooleanSupplier admitsImage;

    BoundedReceiveEndpoint(
            UdpChannel channel,
            DataPacketDispatcher dispatcher,
            AtomicCounter status,
            MediaDriver.Context context,
            BooleanSupplier admitsImage) {
        super(channel, dispatcher, status, context);
        this.admitsImage = admitsImage;
        invalid = context.systemCounters().get(SystemCounterDescriptor.INVALID_PACKETS);
    }

    @Override
    public void onSetupMessage(
            SetupFlyweight setup, UnsafeBuffer buffer, int length, InetSocketAddress source, int transportIndex) {
        if (setup.termLength() > Transport.TERM_LENGTH || setup.mtuLength() < MIN_MTU) {
            invalid.increment();
        } else if (admitsImage.getAsBoolean()) {
            super.onSetupMessage(setup, buffer, length, source, transportIndex);
        }
    }
}
