package io.uncross.gateway.cluster;

import io.aeron.cluster.ConsensusModule;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.protocol.DataHeaderFlyweight;
import java.net.InetSocketAddress;
import org.agrona.concurrent.UnsafeBuffer;

/** Makes members' drivers lose the data that they receive on a stream, or on all. */
final class FaultyNetwork {
    /** Says which datagrams are lost. */
    interface Loss {
        boolean drops(int from, int to, int stream);
    }

    static final Loss NONE = (from, to, stream) -> false;
    static final int LOG = ConsensusModule.Configuration.LOG_STREAM_ID_DEFAULT;

    volatile Loss loss = NONE;

    void install(MediaDriver.Context driver, MemberAddresses members) {
        int firstPort = members.address(0, MemberAddresses.MemberPort.REQUESTS).port();
        driver.receiveChannelEndpointSupplier((channel, dispatcher, status, context) ->
                new ReceiveChannelEndpoint(channel, dispatcher, status, context) {
                    @Override
                    public int onDataPacket(
                            DataHeaderFlyweight frame,
                            UnsafeBuffer buffer,
                            int length,
                            InetSocketAddress source,
                            int transport) {
                        int from = (source.getPort() - firstPort) / MemberAddresses.PORTS;
                        return loss.drops(from, members.self(), frame.streamId())
                                ? 0
                                : super.onDataPacket(frame, buffer, length, source, transport);
                    }
                });
    }
}
