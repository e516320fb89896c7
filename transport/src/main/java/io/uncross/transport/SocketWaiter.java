package io.uncross.transport;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.aeron.driver.MediaDriver;
import io.aeron.driver.media.SendChannelEndpoint;
import io.aeron.driver.media.UdpChannel;
import io.uncross.protocol.idle.Waiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.status.AtomicCounter;
import org.jspecify.annotations.Nullable;

/** Blocks a driver's thread until a datagram comes to one of its sockets. */
final class SocketWaiter implements Waiter, AutoCloseable {
    private static final long MILLISECOND = MILLISECONDS.toNanos(1);

    /** A timer is late by about this much, so a shorter wait is not worth one. */
    private static final long TIMER_SLACK_NANOS = MICROSECONDS.toNanos(60);

    /** A selector counts in milliseconds. A wait that falls short of one by more than this needs the alarm. */
    private static final long ROUNDING_NANOS = MICROSECONDS.toNanos(150);

    private enum WaitState {
        AWAKE,
        WOKEN,
        SELECTING,
        PARKED
    }

    private final AtomicReference<WaitState> state = new AtomicReference<>(WaitState.AWAKE);
    private final Selector selector = Selector.open();
    private final Alarm alarm = new Alarm(this::wake);
    private final BooleanSupplier ignoresSockets;
    private volatile @Nullable Thread parked;

    /** @param ignoresSockets says when only the time and a wake-up should end a wait */
    SocketWaiter(BooleanSupplier ignoresSockets) throws IOException {
        this.ignoresSockets = ignoresSockets;
    }

    void onOpened(DatagramChannel socket) {
        try {
            socket.register(selector, SelectionKey.OP_READ);
        } catch (ClosedChannelException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A closed socket keeps its port until each of its selectors has run. */
    void onClosed() {
        try {
            selector.selectNow(SocketWaiter::leaveToDriver);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes the driver's sending end of a channel, whose socket gets the receivers' status messages. */
    SendChannelEndpoint newSendEndpoint(UdpChannel channel, AtomicCounter status, MediaDriver.Context context) {
        return new SendChannelEndpoint(channel, status, context) {
            @Override
            public void openDatagramChannel(AtomicCounter indicator) {
                super.openDatagramChannel(indicator);
                onOpened(receiveDatagramChannel());
            }

            @Override
            public void close() {
                super.close();
                onClosed();
            }
        };
    }

    @Override
    public void await(long nanos) {
        if (nanos < TIMER_SLACK_NANOS) {
            return;
        }
        if (ignoresSockets.getAsBoolean()) {
            park(nanos);
        } else {
            select(nanos);
        }
        // An exchange, so that this thread sees what a waker wrote before its call.
        state.getAndSet(WaitState.AWAKE);
    }

    @Override
    public void wake() {
        WaitState before = state.getAndSet(WaitState.WOKEN);
        if (before == WaitState.SELECTING) {
            selector.wakeup();
        } else if (before == WaitState.PARKED) {
            LockSupport.unpark(parked);
        }
    }

    @Override
    public void close() {
        CloseHelper.closeAll(alarm, selector);
    }

    private void park(long nanos) {
        parked = Thread.currentThread();
        if (state.compareAndSet(WaitState.AWAKE, WaitState.PARKED)) {
            LockSupport.parkNanos(nanos);
        }
    }

    private void select(long nanos) {
        if (!state.compareAndSet(WaitState.AWAKE, WaitState.SELECTING)) {
            return;
        }
        if (nanos < MILLISECOND - ROUNDING_NANOS) {
            alarm.ringIn(nanos);
        }
        try {
            selector.select(SocketWaiter::leaveToDriver, Math.max(1, nanos / MILLISECOND));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Selecting with an action keeps no set of keys, and so allocates nothing. */
    private static void leaveToDriver(SelectionKey ready) {}
}
