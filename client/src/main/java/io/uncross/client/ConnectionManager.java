package io.uncross.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import io.uncross.transport.Address;
import io.uncross.transport.FramedConnection;
import io.uncross.transport.Transport;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Decides which node to try, how long to wait for it, and when to give up. */
final class ConnectionManager {
    private static final long RETRY_DELAY_NANOS = MILLISECONDS.toNanos(50);
    private static final long FIRST_ANSWER_NANOS = MILLISECONDS.toNanos(400);
    private static final int MAX_ANSWER_DOUBLINGS = 3;
    private static final long LOGON_NANOS = SECONDS.toNanos(10);

    private final Transport transport;
    private final List<Address> addresses;
    private final long connectNanos;
    private final long reconnectNanos;
    private @Nullable ResponseChannel channel;
    private @Nullable String lastFailure;
    private int index;
    private int unanswered;
    private boolean everAnswered;
    private boolean attemptAnswered;
    private boolean loggedOn;
    private long attemptNanos;
    private long searchingSinceNanos;

    ConnectionManager(Transport transport, SessionOptions options) {
        this.transport = transport;
        addresses = options.addresses;
        connectNanos = NANOSECONDS.convert(options.connectTimeout);
        reconnectNanos = NANOSECONDS.convert(options.reconnectTimeout);
        attemptNanos = transport.nowNanos();
        searchingSinceNanos = attemptNanos;
    }

    /** The node that is being tried, or is connected. */
    Address address() {
        return addresses.get(index);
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

    /** Whether this attempt has had its time. A far node needs longer, so each failed round doubles it. */
    boolean isOverdue() {
        int doublings = Math.min(unanswered / addresses.size(), MAX_ANSWER_DOUBLINGS);
        long allowed = attemptAnswered ? LOGON_NANOS : FIRST_ANSWER_NANOS << doublings;
        return channel != null && !loggedOn && transport.nowNanos() - attemptNanos > allowed;
    }

    boolean hasGivenUp() {
        return !loggedOn && transport.nowNanos() - searchingSinceNanos > timeoutNanos();
    }

    String whyGivenUp() {
        String seconds =
                BigDecimal.valueOf(timeoutNanos(), 9).stripTrailingZeros().toPlainString();
        return "cannot connect: no node " + (everAnswered ? "took the logon" : "answered") + " at "
                + addresses.stream().map(Address::toString).collect(joining(", ")) + " within " + seconds + " s"
                + (lastFailure == null ? "" : " (" + lastFailure + ")");
    }

    void onLoggedOn() {
        loggedOn = true;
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
        channel = null;
        loggedOn = false;
        attemptAnswered = false;
        index = (index + 1) % addresses.size();
        attemptNanos = transport.nowNanos() + RETRY_DELAY_NANOS;
    }

    private void connect() {
        try {
            channel = new ResponseChannel(transport, address());
            attemptNanos = transport.nowNanos();
        } catch (IOException e) {
            disconnect("cannot reach " + address() + ": " + e.getMessage());
        }
    }

    private long timeoutNanos() {
        return everAnswered ? reconnectNanos : connectNanos;
    }
}
