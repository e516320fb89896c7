package io.uncross.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.NamedAddress;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Decides which node to try, how long to wait for it, and when to give up. */
final class ConnectionManager {
    private static final long RETRY_DELAY_NANOS = MILLISECONDS.toNanos(50);
    private static final long FIRST_ANSWER_NANOS = MILLISECONDS.toNanos(400);
    private static final int MAX_ANSWER_DOUBLINGS = 3;
    private static final long LOGON_NANOS = SECONDS.toNanos(10);

    private final Transport transport;
    private final LogonSlots slots;
    private final List<NamedAddress> addresses;
    private final int mtu;
    private final long connectNanos;
    private final long reconnectNanos;
    private @Nullable ResponseChannel channel;
    private @Nullable CompletableFuture<?> lookup;
    private @Nullable String lastFailure;
    private int index;
    private int unanswered;
    private boolean everAnswered;
    private boolean attemptAnswered;
    private boolean loggedOn;
    private boolean hasSlot;
    private boolean warned;
    private long attemptNanos;
    private long searchingSinceNanos;

    ConnectionManager(Transport transport, LogonSlots slots, SessionOptions options) {
        this.slots = slots;
        this.transport = transport;
        addresses = options.addresses;
        mtu = options.mtu;
        connectNanos = NANOSECONDS.convert(options.connectTimeout);
        reconnectNanos = NANOSECONDS.convert(options.reconnectTimeout);
        attemptNanos = transport.nowNanos();
        searchingSinceNanos = attemptNanos;
    }

    /** The node that is being tried, or is connected. */
    NamedAddress address() {
        return addresses.get(index);
    }

    /** Turns to the address of another session that was given the same ones. */
    void startAt(ConnectionManager other) {
        index = other.index;
    }

    /** Connects if it is time to, and gives the connection once there is one. */
    @Nullable
    FramedConnection poll() {
        if (channel == null) {
            if (transport.nowNanos() >= attemptNanos) {
                connect();
            }
            return null;
        }
        attemptAnswered |= channel.isAnswered();
        everAnswered |= attemptAnswered;
        return channel.connect();
    }

    /** Whether this attempt has had its time. */
    boolean isOverdue() {
        long allowed = attemptAnswered ? LOGON_NANOS : firstAnswerNanos();
        return channel != null && !loggedOn && transport.nowNanos() - attemptNanos > allowed;
    }

    boolean hasGivenUp() {
        return !loggedOn && transport.nowNanos() - searchingSinceNanos > timeoutNanos();
    }

    String whyGivenUp() {
        String seconds =
                BigDecimal.valueOf(timeoutNanos(), 9).stripTrailingZeros().toPlainString();
        return "cannot connect: no node " + (everAnswered ? "took the logon" : "answered") + " at "
                + addresses.stream().map(NamedAddress::toString).collect(joining(", ")) + " within " + seconds + " s"
                + (lastFailure == null ? "" : " (" + lastFailure + ")");
    }

    void onLoggedOn() {
        slots.onLoggedOn(transport.nowNanos());
        releaseSlot();
        loggedOn = true;
        warned = false;
        unanswered = 0;
        lastFailure = null;
    }

    /** Ends this attempt or connection, and turns to the next address. */
    void disconnect(@Nullable String failure) {
        if (loggedOn) {
            searchingSinceNanos = transport.nowNanos();
        }
        if (!attemptAnswered) {
            unanswered++;
        }
        if (failure != null) {
            lastFailure = failure;
        }
        CloseHelper.close(channel);
        releaseSlot();
        lookup = null;
        channel = null;
        loggedOn = false;
        attemptAnswered = false;
        index = (index + 1) % addresses.size();
        attemptNanos = transport.nowNanos() + RETRY_DELAY_NANOS;
    }

    /** Ends this attempt, and makes the next at once, at the same address. */
    void tryAgain() {
        int same = index;
        disconnect(null);
        index = same;
        attemptNanos = transport.nowNanos();
    }

    /** Logs a failure that waiting is unlikely to mend, since the session may go on trying for a year. */
    void warnOnce(String failure) {
        if (!warned) {
            warned = true;
            System.getLogger(Session.class.getName()).log(System.Logger.Level.WARNING, failure + "; trying on");
        }
    }

    /** A lookup that is slow goes on in the background, and this attempt makes do with the address from before. */
    private void connect() {
        hasSlot = hasSlot || slots.tryTake();
        if (!hasSlot) {
            // Waiting behind sessions that do get in is no sign of a missing node.
            searchingSinceNanos = Math.max(searchingSinceNanos, slots.lastLogonNanos());
            return;
        }
        if (lookup == null) {
            lookup = address().refresh();
            attemptNanos = transport.nowNanos();
        }
        if (!lookup.isDone() && transport.nowNanos() - attemptNanos < FIRST_ANSWER_NANOS) {
            return;
        }
        Address node = address().latest();
        if (node == null) {
            disconnect(address().whyUnresolved());
            return;
        }
        try {
            channel = new ResponseChannel(transport, node, mtu);
            attemptNanos = transport.nowNanos();
        } catch (IOException e) {
            disconnect("cannot reach " + address() + ": " + e.getMessage());
        }
    }

    /** A far node needs longer, so each failed round doubles it. */
    private long firstAnswerNanos() {
        return FIRST_ANSWER_NANOS << Math.min(unanswered / addresses.size(), MAX_ANSWER_DOUBLINGS);
    }

    private long timeoutNanos() {
        return everAnswered ? reconnectNanos : connectNanos;
    }

    private void releaseSlot() {
        if (hasSlot) {
            slots.release();
            hasSlot = false;
        }
    }
}
