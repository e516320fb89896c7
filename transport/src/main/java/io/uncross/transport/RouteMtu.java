package io.uncross.transport;

import io.aeron.logbuffer.FrameDescriptor;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;

/** Chooses Aeron's MTU, which is the length of a datagram without its IP and UDP headers, so that none is fragmented. */
public final class RouteMtu {
    /** Every IPv6 path carries a packet of this length, and so do the usual tunnels. */
    private static final int SAFE_PACKET = 1280;

    /** Those of IPv6 and UDP. IPv4's is shorter. */
    private static final int HEADERS = 48;

    /** A node takes no connection with less. */
    public static final int LEAST = 512;

    /** Java cannot learn of a tunnel further along a route, so no datagram that leaves the machine is longer. */
    public static final int NETWORK = fitting(SAFE_PACKET);

    private RouteMtu() {}

    /** For what is sent from this address of the machine. */
    public static int from(InetAddress local) throws SocketException {
        if (local.isLoopbackAddress()) {
            return Transport.LOOPBACK_MTU;
        }
        NetworkInterface device = NetworkInterface.getByInetAddress(local);
        return device == null || device.getMTU() <= 0 ? NETWORK : Math.min(NETWORK, fitting(device.getMTU()));
    }

    /** For the replies to a client that sends with this MTU. An older client uses Aeron's default on any network. */
    public static int ofReplies(int clientMtu) {
        return clientMtu >= Transport.LOOPBACK_MTU ? Transport.LOOPBACK_MTU : Math.min(clientMtu, NETWORK);
    }

    private static int fitting(int packet) {
        return Math.max(LEAST, (packet - HEADERS) & -FrameDescriptor.FRAME_ALIGNMENT);
    }
}
