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
    private static final long PAUSE_NANOS = MILLISECONDS.toNanos(50);
    private static final long FIRST_ANSWER_NANOS = MILLISECONDS.toNanos(400);
    private static final int MAX_ANSWER_DOUBLINGS = 3;
    private static final long LOGON_NANOS = SECONDS.toNanos(10);

    private final Transport transport;
    private final List<Address> addresses;
    private final long connectNanos;
    private final long reconnectNanos;
    private @Nullable ResponseChannel dial;
    private @Nullable String lastTrouble;
    private int index;
    private int unanswered;
    private boolean everAnswered;
    private boolean dialAnswered;
    private boolean loggedOn;
    private long dialNanos;
    private long searchingSinceNanos;

    ConnectionManager(Transport transport, SessionOptions options) {
        this.transport = transport;
        addresses = options.addresses;
        connectNanos = NANOSECONDS.convert(options.connectTimeout);
        reconnectNanos = NANOSECONDS.convert(options.reconnectTimeout);
        dialNanos = transport.nowNanos();
        searchingSinceNanos = dialNanos;
    }

    /** The node that is being tried, or is connected. */
    Address address() {
        return addresses.get(index);
    }

    /** Dials if it is time to, and gives the link once there is one. */
    @Nullable
    FramedConnection poll() {
        if (dial == null) {
            if (transport.nowNanos() >= dialNanos) {
                dial();
            }
            return null;
        }
        dialAnswered |= dial.isAnswered();
        everAnswered |= dialAnswered;
        return dial.link();
    }

    /** Whether this attempt has had its time. A far node needs longer, so each fruitless round doubles it. */
    boolean isOverdue() {
        int doublings = Math.min(unanswered / addresses.size(), MAX_ANSWER_DOUBLINGS);
        long allowed = dialAnswered ? LOGON_NANOS : FIRST_ANSWER_NANOS << doublings;
        return dial != null && !loggedOn && transport.nowNanos() - dialNanos > allowed;
    }

    boolean hasGivenUp() {
        return !loggedOn && transport.nowNanos() - searchingSinceNanos > patienceNanos();
    }

    String whyGivenUp() {
        String seconds =
                BigDecimal.valueOf(patienceNanos(), 9).stripTrailingZeros().toPlainString();
        return "cannot connect: no node " + (everAnswered ? "took the logon" : "answered") + " at "
                + addresses.stream().map(Address::toString).collect(joining(", ")) + " within " + seconds + " s"
                + (lastTrouble == null ? "" : " (" + lastTrouble + ")");
    }

    void onLoggedOn() {
        loggedOn = true;
        unanswered = 0;
        lastTrouble = null;
    }

    /** Ends this attempt or connection, and turns to the next address. */
    void hangUp(@Nullable String trouble) {
        if (loggedOn) {
            searchingSinceNanos = transport.nowNanos();
        }
        if (!dialAnswered) {
            unanswered++;
        }
        if (trouble != null) {
            lastTrouble = trouble;
        }
        CloseHelper.close(dial);
        dial = null;
        loggedOn = false;
        dialAnswered = false;
        index = (index + 1) % addresses.size();
        dialNanos = transport.nowNanos() + PAUSE_NANOS;
    }

    private void dial() {
        try {
            dial = new ResponseChannel(transport, address());
            dialNanos = transport.nowNanos();
        } catch (IOException e) {
            hangUp("cannot reach " + address() + ": " + e.getMessage());
        }
    }

    private long patienceNanos() {
        return everAnswered ? reconnectNanos : connectNanos;
    }
}
