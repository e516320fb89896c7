package io.uncross.transport;

import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.UdpTransportPoller;
import java.lang.reflect.Method;

/**
 * Reads all that waits in a driver's sockets. A turn of the driver takes one datagram from each socket, and then visits
 * every publication and image, so by turns alone it could not keep up with the heartbeats of a few hundred peers. Aeron
 * has no setting for that, and its pollers are public but not the way to them.
 */
final class SocketDrain {
    private static final int MAX_DATAGRAMS = 256;

    private final UdpTransportPoller data;
    private final UdpTransportPoller control;

    SocketDrain(MediaDriver driver) {
        data = poller(driver, "dataTransportPoller");
        control = poller(driver, "controlTransportPoller");
    }

    /** Returns the bytes that it has read. */
    int run() {
        return drain(data) + drain(control);
    }

    private static int drain(UdpTransportPoller poller) {
        int total = 0;
        for (int i = 0; i < MAX_DATAGRAMS; i++) {
            int bytes = poller.pollTransports();
            if (bytes == 0) {
                break;
            }
            total += bytes;
        }
        return total;
    }

    private static UdpTransportPoller poller(MediaDriver driver, String name) {
        try {
            Method getter = MediaDriver.Context.class.getDeclaredMethod(name);
            getter.setAccessible(true);
            return (UdpTransportPoller) getter.invoke(driver.context());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this version of Aeron has no " + name, e);
        }
    }
}
