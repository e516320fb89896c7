package io.uncross.transport;

import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.UdpTransportPoller;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads all that waits in a driver's sockets. A turn of the driver takes one datagram from each socket, and then visits
 * every publication and image, so by turns alone it could not keep up with the heartbeats of a few hundred peers. Aeron
 * has no setting for that, and its pollers are public but not the way to them.
 */
final class SocketDrain {
    private static final int MAX_DATAGRAMS = 256;

    private final List<UdpTransportPoller> pollers = new ArrayList<>();

    SocketDrain(MediaDriver driver) {
        try {
            for (String name : List.of("dataTransportPoller", "controlTransportPoller")) {
                Method getter = MediaDriver.Context.class.getDeclaredMethod(name);
                getter.setAccessible(true);
                pollers.add((UdpTransportPoller) getter.invoke(driver.context()));
            }
        } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            // A trading program may bring another Aeron, or hide it in a module. The driver's turns must then do.
            System.getLogger(SocketDrain.class.getName())
                    .log(System.Logger.Level.DEBUG, "Aeron's pollers are out of reach", e);
        }
    }

    /** Returns the bytes that it has read. */
    int run() {
        int total = 0;
        for (int i = 0; i < pollers.size(); i++) {
            total += drain(pollers.get(i));
        }
        return total;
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
}
