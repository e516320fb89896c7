package io.uncross.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each wait would last an hour if nothing ended it. */
@Timeout(60)
class SocketWaiterTest {
    private static final long HOUR = TimeUnit.HOURS.toNanos(1);
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noWakeUpIsLost(boolean ignoresSockets) throws IOException {
        int rounds = 200;
        AtomicInteger offered = new AtomicInteger();
        Semaphore taken = new Semaphore(0);
        try (SocketWaiter waiter = new SocketWaiter(() -> ignoresSockets)) {
            CompletableFuture<Void> waker = CompletableFuture.runAsync(() -> {
                for (int round = 0; round < rounds; round++) {
                    offered.incrementAndGet();
                    waiter.wake();
                    taken.acquireUninterruptibly();
                }
            });
            for (int round = 0; round < rounds; round++) {
                while (offered.get() == round && !Thread.currentThread().isInterrupted()) {
                    waiter.await(HOUR);
                }
                taken.release();
            }
            waker.join();
            assertThat(Thread.interrupted()).as("timed out").isFalse();
        }
    }

    @Test
    void aDatagramEndsTheWaitAndStaysInItsSocketWhosePortIsFreeOnceItIsClosed() throws IOException {
        try (SocketWaiter waiter = new SocketWaiter(() -> false);
                DatagramChannel other = DatagramChannel.open()) {
            SocketAddress address;
            try (DatagramChannel socket = DatagramChannel.open().bind(ANY_PORT)) {
                address = socket.getLocalAddress();
                socket.configureBlocking(false);
                waiter.onOpened(socket);
                socket.send(ByteBuffer.allocate(1), address);
                waiter.await(HOUR);
                assertThat(socket.receive(ByteBuffer.allocate(1))).isEqualTo(address);
            }
            waiter.onClosed();
            assertThat(other.bind(address).getLocalAddress()).isEqualTo(address);
        }
    }

    @Test
    void anAlarmRingsAtTheTimeThatWasSetLast() throws InterruptedException {
        Semaphore rings = new Semaphore(0);
        try (Alarm alarm = new Alarm(rings::release)) {
            for (int round = 0; round < 3; round++) {
                alarm.ringIn(HOUR);
                long start = System.nanoTime();
                alarm.ringIn(300_000);
                rings.acquire();
                assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(300_000);
            }
        }
    }
}
