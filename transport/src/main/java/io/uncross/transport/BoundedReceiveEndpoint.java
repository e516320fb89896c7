package io.uncross.transport;

import io.aeron.driver.DataPacketDispatcher;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.driver.media.UdpChannel;
import io.aeron.driver.status.SystemCounterDescriptor;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.SetupFlyweight;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.HeartbeatEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.session.BatchSealer;
import java.net.InetSocketAddress;
import java.util.function.BooleanSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.AtomicCounter;

/**
 * Aeron lets a sender choose how much memory its receiver maps, up to 3 GiB, and maps it for any datagram that asks. This
 * drops the setup frame of one that asks for too much, or that comes when there is no room. It also tells when more than
 * heartbeats have come.
 */
final class BoundedReceiveEndpoint extends ReceiveChannelEndpoint {
    private static final int MIN_MTU = 512;

    /** That of a frame with the empty batch that keeps an encrypted session alive. */
    private static final int KEEP_ALIVE_LENGTH = DataHeaderFlyweight.HEADER_LENGTH + BatchSealer.TRAILER_LENGTH;

    /** That of a frame whose batch has one heartbeat, unencrypted. */
    private static final int HEARTBEAT_LENGTH =
            KEEP_ALIVE_LENGTH + Integer.BYTES + MessageHeaderEncoder.ENCODED_LENGTH + HeartbeatEncoder.BLOCK_LENGTH;

    private final AtomicCounter invalid;
    private final BooleanSupplier admitsImage;
    private final Runnable onNews;
    private final SocketWaiter waiter;

    BoundedReceiveEndpoint(
            UdpChannel channel,
            DataPacketDispatcher dispatcher,
            AtomicCounter status,
            MediaDriver.Context context,
            BooleanSupplier admitsImage,
            Runnable onNews,
            SocketWaiter waiter) {
        super(channel, dispatcher, status, context);
        this.admitsImage = admitsImage;
        this.onNews = onNews;
        this.waiter = waiter;
        invalid = context.systemCounters().get(SystemCounterDescriptor.INVALID_PACKETS);
    }

    @Override
    public void openDatagramChannel(AtomicCounter status) {
        super.openDatagramChannel(status);
        waiter.onOpened(receiveDatagramChannel());
    }

    @Override
    public void close() {
        super.close();
        waiter.onClosed();
    }

    @Override
    public void onSetupMessage(
            SetupFlyweight setup, UnsafeBuffer buffer, int length, InetSocketAddress source, int transportIndex) {
        if (setup.termLength() > Transport.TERM_LENGTH || setup.mtuLength() < MIN_MTU) {
            invalid.increment();
        } else if (admitsImage.getAsBoolean()) {
            onNews.run();
            super.onSetupMessage(setup, buffer, length, source, transportIndex);
        }
    }

    @Override
    public int onDataPacket(
            DataHeaderFlyweight frame, UnsafeBuffer buffer, int length, InetSocketAddress source, int transportIndex) {
        if (!isHeartbeat(frame.frameLength(), buffer, length)) {
            onNews.run();
        }
        return super.onDataPacket(frame, buffer, length, source, transportIndex);
    }

    private static boolean isHeartbeat(int frameLength, UnsafeBuffer datagram, int length) {
        boolean alone = length < frameLength + FrameDescriptor.FRAME_ALIGNMENT;
        return frameLength == 0
                || (alone && frameLength == KEEP_ALIVE_LENGTH)
                || (alone
                        && frameLength == HEARTBEAT_LENGTH
                        && Templates.templateId(datagram, DataHeaderFlyweight.HEADER_LENGTH + Integer.BYTES)
                                == HeartbeatEncoder.TEMPLATE_ID);
    }
}
